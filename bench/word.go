package main

import (
	"fmt"
	"math/big"
	"time"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/mod64"
)

var wordTable = table{
	name:  "word",
	title: "One machine word",
	caption: "Microseconds for a power with a 64-bit exponent. The first three columns are the binary method on\n" +
		"`mod64.MulPeasant`, `MulPlain` and `Mul`. FLINT's `n_powmod2_ui_preinv` and `Modulus.Exp` have their set-up\n" +
		"done beforehand, and `Exp` does not.",
	columns: append(append([]string{"Modulus"}, wordNames...), "FLINT ÷ `Exp`", "FLINT ÷ `Modulus.Exp`"),
	budget:  time.Second,
	measure: measureWord,
}

const (
	flintName    = "FLINT"
	peasantName  = "Peasant"
	plainName    = "Plain `%`"
	wideName     = "128-bit"
	oneShotName  = "`Exp`"
	preparedName = "`Modulus.Exp`"
)

var wordNames = []string{peasantName, plainName, wideName, flintName, oneShotName, preparedName}

type wordProblem struct {
	x, y, m  uint64
	prepared mod64.Modulus
}

func measureWord(opt options) ([][]string, error) {
	var rows [][]string
	for _, s := range []shape{
		{30, oddModulus, ofLength(64), fullBase},
		{64, oddModulus, ofLength(64), fullBase},
		{64, evenModulus, ofLength(64), fullBase},
	} {
		row := []string{fmt.Sprintf("%d bits, %s", s.bits, s.modulus.name)}
		if !opt.rows.MatchString(row[0]) {
			continue
		}
		t, err := contest(opt.budget, compareRounds, wordEntrants(s))
		if err != nil {
			return nil, fmt.Errorf("%v: %w", s, err)
		}
		for _, name := range wordNames {
			row = append(row, microseconds(t[name]))
		}
		rows = append(rows, append(row, ratio(t[flintName], t[oneShotName]), ratio(t[flintName], t[preparedName])))
	}
	return rows, nil
}

// wordProblems returns ps in words, and the entrant that solves them by one of FLINT's calls.
func wordProblems(ps []problem, solve func(*flint.WordPowers, int)) (words []wordProblem, _ entrant) {
	theirs := new(flint.WordPowers)
	for _, p := range ps {
		x, y, m := p.x.Uint64(), p.y.Uint64(), p.m.Uint64()
		words = append(words, wordProblem{x, y, m, must(mod64.NewModulus(m))})
		theirs.Add(x, y, m)
	}
	return words, entrant{flintName, len(ps), func(passes int) { solve(theirs, passes) }, func(i int) *big.Int {
		return new(big.Int).SetUint64(theirs.Answer(i))
	}, nil}
}

func wordEntrants(s shape) []entrant {
	ps, theirs := wordProblems(compareProblems(s), (*flint.WordPowers).Solve)
	es := []entrant{
		theirs,
		wordEntrant(oneShotName, ps, func(p *wordProblem) uint64 { return mod64.Exp(p.x, p.y, p.m) }),
		wordEntrant(preparedName, ps, func(p *wordProblem) uint64 { return p.prepared.Exp(p.x, p.y) }),
		wordEntrant(wideName, ps, binaryMethod(mod64.Mul)),
		wordEntrant(peasantName, ps, binaryMethod(mod64.MulPeasant)),
	}
	if s.bits <= 32 {
		plain := func(x, y, m uint64) uint64 { return must(mod64.MulPlain(x, y, m)) }
		es = append(es, wordEntrant(plainName, ps, binaryMethod(plain)))
	}
	return es
}

func wordEntrant(name string, ps []wordProblem, solve func(*wordProblem) uint64) entrant {
	zs := make([]uint64, len(ps))
	return entrant{name, len(ps), func(passes int) {
		for range passes {
			for i := range ps {
				zs[i] = solve(&ps[i])
			}
		}
	}, func(i int) *big.Int { return new(big.Int).SetUint64(zs[i]) }, nil}
}

// binaryMethod is the textbook loop, on the given multiplication.
func binaryMethod(mul func(x, y, m uint64) uint64) func(*wordProblem) uint64 {
	return func(p *wordProblem) uint64 {
		z := uint64(1)
		for x, y := p.x, p.y; y > 0; x, y = mul(x, x, p.m), y>>1 {
			if y&1 == 1 {
				z = mul(z, x, p.m)
			}
		}
		return z
	}
}
