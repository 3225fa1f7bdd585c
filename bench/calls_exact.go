package main

import (
	"fmt"
	"math/big"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/bench/internal/mpfr"
	"github.com/binpow/binpow/exact"
)

var exactCalls = []call{
	{"exact.Pow", "64 bits to the power %d", []int{20, 2, 200, 1000, 100_000}, 100_000, 1.2, func(n int) []entrant { return exactPowers(seeded(64), n) }},
	{"exact.Pow", "%d bits to the power 7", []int{2000, 200, 20_000, 1_000_000}, 1_000_000, 1.2, func(bits int) []entrant { return exactPowers(seeded(bits), 7) }},
	{"exact.Pow", "10 to the power %d", []int{30, 3000}, 0, 0, func(n int) []entrant { return exactPowers(big.NewInt(10), n) }},
	{"exact.PowRat", "355/113 to the power -%d", []int{20, 100_000}, 100_000, 1.2, func(n int) []entrant {
		x, y, z := big.NewRat(355, 113), big.NewInt(int64(-n)), new(big.Rat)
		return []entrant{
			goEntrant(ourName, func() *big.Rat { return must(exact.PowRat(z, x, y)) }),
			pariEntrant("(x, n) -> x^n", fmt.Sprint(x, ",", y), ""),
		}
	}},
	{"exact.PowFloat", "%d bits to the power 1000", []int{53, 200, 1000, 100_000}, 100_000, 1.2, func(bits int) []entrant { return floatPowers(bits, 1000) }},
	{"exact.PowFloat", "%d bits to the power -7", []int{53, 1000}, 100_000, 1.6, func(bits int) []entrant { return floatPowers(bits, -7) }},
	{"exact.PowInt", "3 to the power %d", []int{39}, 0, 0, func(n int) []entrant {
		x, y, z := big.NewInt(3), big.NewInt(int64(n)), new(big.Int)
		return append(exactPeers(x, y), oneEntrant(ourName, func() *big.Int { return z.SetInt64(must(exact.PowInt(int64(3), uint64(n)))) }))
	}},
	{"exact.Decimal", "%d bits", []int{256, 4096, 30_000, 1_000_000}, 1_000_000, 1.3, func(bits int) []entrant {
		x := seeded(bits)
		return []entrant{goEntrant(ourName, func() string { return exact.Decimal(x) }), pariEntrant("x -> Str(x)", fmt.Sprintf("%#x", x), "")}
	}},
	{"exact.Digits", "7 to an exponent of %d bits", []int{30, 2000}, 400, 2.6, func(bits int) []entrant {
		x, n := big.NewInt(7), seeded(bits)
		return []entrant{
			goEntrant(ourName, func() *big.Int { return must(exact.Digits(x, n)) }),
			pariEntrant("(x, n) -> localbitprec(exponent(n) + 64); floor(n * log(x) / log(10)) + 1", fmt.Sprint(x, ",", n), ""),
		}
	}},
}

func exactPowers(x *big.Int, n int) []entrant {
	y, z := big.NewInt(int64(n)), new(big.Int)
	return append(exactPeers(x, y), oneEntrant(ourName, func() *big.Int { return must(exact.Pow(z, x, y)) }))
}

func exactPeers(x, y *big.Int) []entrant {
	return gmpEntrants([]problem{{x, y, new(big.Int)}}, (*gmp.Powers).PowUI)
}

func floatPowers(bits, n int) []entrant {
	x, y, z := new(big.Float).SetPrec(uint(bits)).SetInt(seeded(bits)), big.NewInt(int64(n)), new(big.Float)
	theirs := mpfr.NewPower(x.SetMantExp(x, 1-bits))
	digits := func(z *big.Float) string { return fmt.Sprint(z.Rat(nil)) }
	return []entrant{
		checkedEntrant(ourName, func() *big.Float { return must(exact.PowFloat(z, x, y)) }, digits),
		loopingEntrant("MPFR", func(passes int) { theirs.Raise(n, passes) }, func() string { return digits(theirs.Value()) }, theirs.Free),
	}
}
