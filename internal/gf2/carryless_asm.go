//go:build (amd64 || arm64) && !purego

package gf2

import "github.com/binpow/binpow/internal/cpu"

// Each function here picks the assembly or its twin in portable.go.

// maxCall is the most words of a polynomial that one call takes, since assembly cannot be preempted.
const maxCall = 1 << 11

// karatsubaWords returns the length from which Karatsuba's method beats addMul.
func karatsubaWords() int {
	if cpu.CLMUL {
		return 40
	}
	return portableKaratsubaWords
}

// addMul takes factors that are not empty, of which y is shorter than karatsubaWords.
func addMul(z, x, y []uint64) {
	if !cpu.CLMUL {
		addMulGo(z, x, y)
		return
	}
	_ = z[len(x)+len(y)-1]
	for at := 0; at < len(x); at += maxCall {
		addMulCLMUL(&z[at], &x[at], &y[0], min(len(x)-at, maxCall), len(y))
	}
}

func spread(z, x []uint64) {
	if !cpu.CLMUL {
		spreadGo(z, x)
		return
	}
	z = z[:2*len(x)]
	for at := 0; at < len(x); at += maxCall {
		spreadCLMUL(&z[2*at], &x[at], min(len(x)-at, maxCall))
	}
}

//go:noescape
func addMulCLMUL(z, x, y *uint64, xLen, yLen int)

//go:noescape
func spreadCLMUL(z, x *uint64, n int)
