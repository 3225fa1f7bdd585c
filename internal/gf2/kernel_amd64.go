//go:build !purego

package gf2

import "github.com/binpow/binpow/internal/cpu"

// hasMulMod reports whether mulModCLMUL can run.
func hasMulMod() bool { return cpu.CLMUL }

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

// mulModCLMUL is [Worker.Mul] for residues of two words, all in registers.
//
//go:noescape
func mulModCLMUL(z, x, y, reciprocal, tail *[2]uint64)

//go:noescape
func packAVX2(z, coeffs *uint64, n int)

//go:noescape
func unpackAVX2(coeffs, x *uint64, n int)
