package main

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/modexp"
)

var modexpCalls = []call{
	{"modexp.Exp", "%d bits", []int{256, 2048}, 2048, 2.6, func(bits int) []entrant { return everyone(compareProblems(fullShape(bits))) }},
	{"modexp.Exp", "%d bits, exponent 65537", []int{256, 2048, 100_000}, 100_000, 1.2, func(bits int) []entrant {
		return everyone(shape{bits, oddModulus, constant(65537), fullBase}.problems(1<<21, 1))
	}},
	{"modexp.Exp", "mod (2^%d+1)/3, an exponent of 2048 bits", []int{2617, 42737}, 0, 0, func(n int) []entrant {
		ps := shape{n - 1, wagstaffModulus, ofLength(2048), fullBase}.problems(0, 1)
		return append(gmpEntrants(ps, (*gmp.Powers).Powm), ourEntrant(ps))
	}},
	{"modexp.NewModulus", "%d bits, and one power to 65537", []int{256, 1024, 2048, 8192}, 100_000, 1.2, func(bits int) []entrant {
		ps := shape{bits, oddModulus, constant(65537), fullBase}.problems(1<<21, 1)
		return append(peers(ps), expEntrant(ourName, ps, func(z, x, y, m *big.Int) *big.Int { return must(must(modexp.NewModulus(m)).Exp(z, x, y)) }))
	}},
	{"modexp.Modulus.Exp", "%d bits", []int{256, 2048}, 0, 0, func(bits int) []entrant {
		ps, m := underOneModulus(compareProblems(fullShape(bits)))
		return append(peers(ps), expEntrant(ourName, ps, func(z, x, y, _ *big.Int) *big.Int { return must(m.Exp(z, x, y)) }))
	}},
	{"modexp.Modulus.RepeatSquare", "2048 bits, %d squarings", []int{100, 10_000}, 10_000, 1, func(t int) []entrant {
		ps, m := underOneModulus([]problem{{seeded(2047), shifted(big.NewInt(1), t), seeded(2048)}})
		return append(peers(ps), expEntrant(ourName, ps, func(z, x, _, _ *big.Int) *big.Int {
			return must(m.RepeatSquare(context.Background(), z, x, uint64(t), nil))
		}))
	}},
	{"modexp.Inverse, modexp.Modulus.Inverse", "%d bits", []int{256, 64, 2048, 1 << 14, 1 << 17, 1 << 19}, 1 << 17, 1.3, func(bits int) []entrant {
		return inverses(shape{bits, oddModulus, constant(-1), fullBase}.problems(1<<21, 1))
	}},
	// The processor then learns the branches of the peer's method.
	{"modexp.Inverse", "%d bits, the same number again and again", []int{256, 2048}, 0, 0, func(bits int) []entrant {
		return inverses(shape{bits, oddModulus, constant(-1), fullBase}.problems(0, 1))
	}},
	{"modexp.Batch", "%d powers of 1024 bits, each", []int{2, 64}, 64, 0, func(count int) []entrant {
		ps := fullShape(1024).problems(0, count)
		return append(peers(ps), batchEntrant(ourName, ps))
	}},
	{"modexp.Modulus.MultiExp", "%d terms of 1024 bits, each", []int{2, 100}, 100, 0, func(terms int) []entrant { return productEntrants(1024, terms) }},
	{"modexp.Modulus.NewFixedBase", "%d bits", []int{256, 2048}, 400, 2, func(bits int) []entrant {
		m, x := must(modexp.NewModulus(seeded(bits))), seeded(bits-1)
		return []entrant{checkedEntrant(ourName, func() *modexp.FixedBase { return must(m.NewFixedBase(x, bits)) }, func(g *modexp.FixedBase) *big.Int { return must(g.Exp(nil, x)) })}
	}},
	{"modexp.FixedBase.Exp", "%d bits", []int{256, 2048}, 400, 2.6, func(bits int) []entrant {
		ps, g := ofOneBase(bits)
		return append(peers(ps), expEntrant(ourName, ps, func(z, _, y, _ *big.Int) *big.Int { return must(g.Exp(z, y)) }))
	}},
	{"modexp.FixedBase.Batch", "%d bits, each", []int{256, 2048}, 400, 2.6, func(bits int) []entrant {
		ps, g := ofOneBase(bits)
		var ys []*big.Int
		for _, p := range ps {
			ys = append(ys, p.y)
		}
		return append(peers(ps), resultsEntrant(ourName, len(ys), func() ([]modexp.Result, error) { return g.Batch(context.Background(), ys) }))
	}},
}

// wagstaffModulus is (2^(bits+1) + 1)/3, for an even length.
var wagstaffModulus = form{"Wagstaff", func(_ *rand.Rand, bits int) *big.Int {
	m := shifted(big.NewInt(1), bits+1)
	return m.Div(m.Add(m, big.NewInt(1)), big.NewInt(3))
}}

func inverses(ps []problem) []entrant {
	return append(gmpEntrants(ps, (*gmp.Powers).Invert), expEntrant(ourName, ps, func(z, x, _, m *big.Int) *big.Int { return modexp.Inverse(z, x, m) }))
}

// underOneModulus gives every problem the modulus of the first, and prepares that.
func underOneModulus(ps []problem) ([]problem, *modexp.Modulus) {
	for i := range ps {
		ps[i].m = ps[0].m
	}
	return ps, must(modexp.NewModulus(ps[0].m))
}

func ofOneBase(bits int) ([]problem, *modexp.FixedBase) {
	ps, m := underOneModulus(fullShape(bits).problems(0, 16))
	for i := range ps {
		ps[i].x = ps[0].x
	}
	return ps, must(m.NewFixedBase(ps[0].x, bits))
}
