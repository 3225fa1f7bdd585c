//go:build !purego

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

func pack(z, coeffs []uint64) {
	if !cpu.AVX2 {
		packGo(z, coeffs)
		return
	}
	coeffs = coeffs[:64*len(z)]
	for at := 0; at < len(z); at += maxCall {
		packAVX2(&z[at], &coeffs[64*at], min(len(z)-at, maxCall))
	}
}

func unpack(coeffs, x []uint64) {
	if !cpu.AVX2 {
		unpackGo(coeffs, x)
		return
	}
	coeffs = coeffs[:64*len(x)]
	for at := 0; at < len(x); at += maxCall {
		unpackAVX2(&coeffs[64*at], &x[at], min(len(x)-at, maxCall))
	}
}

//go:noescape
func addMulCLMUL(z, x, y *uint64, xLen, yLen int)

//go:noescape
func spreadCLMUL(z, x *uint64, n int)

// mulModCLMUL is [Worker.Mul] for residues of two words, all in registers.
//
//go:noescape
func mulModCLMUL(z, x, y, reciprocal, tail *[2]uint64)

//go:noescape
func packAVX2(z, coeffs *uint64, n int)

//go:noescape
func unpackAVX2(coeffs, x *uint64, n int)
