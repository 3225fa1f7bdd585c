package main

import (
	"context"
	"fmt"
	"math/big"
	"sync"
	"time"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/modexp"
)

var fixedBaseTable = table{
	name:    "fixedbase",
	title:   "Powers of one base",
	caption: "Microseconds a power on one core, with the default table made beforehand. GMP computes plain powers.",
	columns: []string{"Modulus and exponent", "Making the table", gmpName, oneShotName, batchName, "GMP ÷ `Exp`", "GMP ÷ `Batch`"},
	budget:  compareBudget,
	measure: measureFixedBase,
}

var multiExpTable = table{
	name:    "multiexp",
	title:   "Products of powers",
	caption: "Microseconds a term on one core, with a modulus and exponents of 2048 bits. GMP computes the separate powers.",
	columns: []string{"Terms", gmpName, "`MultiExp`", "GMP ÷ `MultiExp`"},
	budget:  compareBudget,
	measure: measureMultiExp,
}

func measureFixedBase(opt options) ([][]string, error) {
	var rows [][]string
	for _, c := range []struct{ bits, expBits int }{{256, 256}, {2048, 2048}, {4096, 256}} {
		name := fmt.Sprintf("%d and %d bits", c.bits, c.expBits)
		if !opt.rows.MatchString(name) {
			continue
		}
		// Enough exponents that the entries which they read do not stay in the nearest caches.
		ps := shape{c.bits, oddModulus, ofLength(c.expBits), fullBase}.problems(0, 256)
		var ys []*big.Int
		for i := range ps {
			ps[i].x, ps[i].m, ys = ps[0].x, ps[0].m, append(ys, ps[i].y)
		}
		start := time.Now()
		g := must(must(modexp.NewModulus(ps[0].m)).NewFixedBase(ps[0].x, c.expBits))
		making := float64(time.Since(start))
		t, err := contest(opt.budget, compareRounds, append(gmpEntrants(ps, (*gmp.Powers).Powm),
			expEntrant(oneShotName, ps, func(z, _, y, _ *big.Int) *big.Int { return must(g.Exp(z, y)) }),
			onCores(1, resultsEntrant(batchName, len(ys), func() ([]modexp.Result, error) { return g.Batch(context.Background(), ys) })),
		))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		rows = append(rows, []string{
			name, microseconds(making), microseconds(t[gmpName]), microseconds(t[oneShotName]), microseconds(t[batchName]),
			ratio(t[gmpName], t[oneShotName]), ratio(t[gmpName], t[batchName]),
		})
	}
	return rows, nil
}

func measureMultiExp(opt options) ([][]string, error) {
	var rows [][]string
	for _, terms := range []int{2, 10, 100, 1000} {
		name := fmt.Sprint(terms, " terms")
		if !opt.rows.MatchString(name) {
			continue
		}
		t, err := contest(opt.budget, compareRounds, productEntrants(2048, terms))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		rows = append(rows, []string{name, microseconds(t[gmpName]), microseconds(t[ourName]), ratio(t[gmpName], t[ourName])})
	}
	return rows, nil
}

// productEntrants multiply powers. Each gives the whole product as its answer to every term.
func productEntrants(bits, terms int) []entrant {
	ps := fullShape(bits).problems(0, terms)
	m := ps[0].m
	var xs, ys []*big.Int
	for i := range ps {
		ps[i].m, xs, ys = m, append(xs, ps[i].x), append(ys, ps[i].y)
	}
	theirs := gmpEntrants(ps, (*gmp.Powers).Powm)
	for i, e := range theirs {
		theirs[i] = answeringProduct(e, m)
	}
	z := new(big.Int)
	return append(theirs, entrant{ourName, terms, func(passes int) {
		for range passes {
			must(must(modexp.NewModulus(m)).MultiExp(z, xs, ys))
		}
	}, func(int) *big.Int { return z }, nil})
}

// answeringProduct makes every answer of e the product of them all, mod m.
func answeringProduct(e entrant, m *big.Int) entrant {
	term := e.answer
	product := sync.OnceValue(func() *big.Int {
		z := big.NewInt(1)
		for i := range e.count {
			z.Mod(z.Mul(z, term(i)), m)
		}
		return z
	})
	e.answer = func(int) *big.Int { return product() }
	return e
}
