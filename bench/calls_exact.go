package main

import (
	"fmt"
	"math/big"

	"github.com/binpow/binpow/exact"
)

var exactCalls = []call{
	{"exact.Pow", "64 bits to the power %d", []int{20, 1000}, 1000, 1.5, func(n int) []entrant {
		x, y, z := seeded(64), big.NewInt(int64(n)), new(big.Int)
		return []entrant{
			goEntrant(ourName, func() *big.Int { return must(exact.Pow(z, x, y)) }),
			pariEntrant("(x, n) -> x^n", fmt.Sprint(x, ",", n), ""),
		}
	}},
	{"binpow", "3^%d in full", []int{100, 1_000_000}, 1_000_000, 1.2, func(n int) []entrant {
		return []entrant{commandEntrant("3", fmt.Sprint(n)), gpEntrant(fmt.Sprintf("print(3^%d)", n))}
	}},
}
