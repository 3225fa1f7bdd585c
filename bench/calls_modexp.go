package main

import (
	"math/big"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/modexp"
)

var modexpCalls = []call{
	{"modexp.Inverse, modexp.Modulus.Inverse", "%d bits", []int{256, 64, 128, 1024, 2048, 1 << 14, 1 << 15, 1<<16, 1 << 17, 1 << 19}, 1 << 17, 1.3, func(bits int) []entrant {
		return inverses(shape{bits, oddModulus, constant(-1), fullBase}.problems(1<<21, 1))
	}},
	{"modexp.Inverse", "%d bits, the same number again and again", []int{256, 2048}, 0, 0, func(bits int) []entrant {
		return inverses(shape{bits, oddModulus, constant(-1), fullBase}.problems(0, 1))
	}},
}

func inverses(ps []problem) []entrant {
	return append(gmpEntrants(ps, (*gmp.Powers).Invert), expEntrant(ourName, ps, func(z, x, _, m *big.Int) *big.Int { return modexp.Inverse(z, x, m) }))
}
