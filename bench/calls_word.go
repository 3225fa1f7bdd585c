package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/mod64"
)

var wordCalls = []call{
	onWords("mod64.Exp", (*flint.WordPowers).Solve, func(p *wordProblem) uint64 { return mod64.Exp(p.x, p.y, p.m) }),
	onWords("mod64.Modulus.Exp, mod64.NewModulus", (*flint.WordPowers).Solve, func(p *wordProblem) uint64 { return must(mod64.NewModulus(p.m)).Exp(p.x, p.y) }),
	onWords("mod64.Inverse, mod64.Modulus.Inverse", (*flint.WordPowers).Invert, func(p *wordProblem) uint64 { return must(mod64.Inverse(p.x, p.m)) }),
	onWords("mod64.Mul", (*flint.WordPowers).Multiply, func(p *wordProblem) uint64 { return mod64.Mul(p.x, p.y, p.m) }),
	onWords("mod64.Modulus.Mul", (*flint.WordPowers).Multiply, func(p *wordProblem) uint64 { return p.prepared.Mul(p.x, p.y) }),
	onWords("mod64.Reduce", (*flint.WordPowers).Reduce, func(p *wordProblem) uint64 { return mod64.Reduce(int64(p.x), p.m) }),

	// These show a method, to be compared with the calls above.
	onWords("mod64.InverseFermat", nil, func(p *wordProblem) uint64 { return must(mod64.InverseFermat(p.x, p.m)) }),
	onWords("mod64.MulPlain", nil, func(p *wordProblem) uint64 { return must(mod64.MulPlain(p.x>>32, p.y>>32, p.m)) }),
	onWords("mod64.MulPeasant", nil, func(p *wordProblem) uint64 { return mod64.MulPeasant(p.x, p.y, p.m) }),
	onWords("mod64.MulMontgomery", nil, func(p *wordProblem) uint64 { return mod64.MulMontgomery(p.x, p.y, p.m) }),

	{"mod64.Modulus.ExpBig", "an exponent of %d bits", []int{256, 100_000}, 100_000, 1, func(bits int) []entrant {
		p, z := problem{seeded(63), seeded(bits), seeded(64)}, new(big.Int)
		m := must(mod64.NewModulus(p.m.Uint64()))
		return append(gmpEntrants([]problem{p}, (*gmp.Powers).Powm), oneEntrant(ourName, func() *big.Int { return z.SetUint64(must(m.ExpBig(p.x.Uint64(), p.y))) }))
	}},
	{"mod64.ReduceBig", "%d bits", []int{256, 100_000}, 100_000, 1, func(bits int) []entrant {
		x, m := seeded(bits), seeded(61).Uint64()
		return []entrant{goEntrant(ourName, func() uint64 { return mod64.ReduceBig(x, m) }), pariEntrant("(x, m) -> x % m", fmt.Sprintf("%#x, %d", x, m), "")}
	}},
}

var primeModulus = form{"prime", func(r *rand.Rand, bits int) *big.Int {
	for {
		if p := randomOdd(r, bits); p.ProbablyPrime(0) {
			return p
		}
	}
}}

// onWords returns a call on many problems, each with its own prime. FLINT has its set-up done beforehand. theirs may be nil.
func onWords(names string, theirs func(*flint.WordPowers, int), ours func(*wordProblem) uint64) call {
	return call{names, "%d bits", []int{30, 64}, 0, 0, func(bits int) []entrant {
		ps, peer := wordProblems(shape{bits, primeModulus, fullBase, fullBase}.problems(0, 4096), theirs)
		if theirs == nil {
			return []entrant{wordEntrant(ourName, ps, ours)}
		}
		return []entrant{wordEntrant(ourName, ps, ours), peer}
	}}
}
