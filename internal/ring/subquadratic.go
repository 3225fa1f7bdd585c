package ring

import (
	"slices"

	"github.com/binpow/binpow/internal/arith"
)

var subquadraticKernel = kernel{
	name:   "subquadratic",
	serves: func(int) bool { return true },
	prepare: func(m []Word, reuse bool, home *Memory) Modulus[Ring] {
		return inMontgomeryForm(newSubquadratic(m, home), m, reuse, home)
	},
	speedup: func(words float64) float64 { return min(1.3+words/500, 1.9) },
}

// subquadratic is for long moduli. It reduces with two multiplications in place of
// n rows, so that Karatsuba serves there too. An element may be any number below R.
type subquadratic struct {
	layout
	m, inverse []Word // as long as an element; the inverse is mod R
}

func newSubquadratic(m []Word, home *Memory) *subquadratic {
	k, n := take[subquadratic](home), arith.WrapLen(len(m))
	*k = subquadratic{wholeWords(n, 4*n+arith.ScratchLen(n)), home.Number(m, n), home.Take(n)}
	arith.InverseLow(k.inverse, k.m, home.Calc.Scratch(arith.ScratchLen(n)))
	return k
}

func (k *subquadratic) mul(z, x, y, scratch []Word) {
	arith.Mul(scratch[:2*k.size], x, y, scratch[2*k.size:])
	k.reduce(z, scratch)
}

func (k *subquadratic) sqr(z, x, scratch []Word) {
	arith.Sqr(scratch[:2*k.size], x, scratch[2*k.size:])
	k.reduce(z, scratch)
}

func (k *subquadratic) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}

// reduce sets z = (t - q·m)/R mod m, where q = t/m mod R. t is the first 2n words of
// the scratch.
//
// q·m is h·R + low for the known low half of t, so h is q·m - low mod R - 1.
// That fixes h, because h < m ≤ R - 1.
func (k *subquadratic) reduce(z, t []Word) {
	n := k.size
	low, high, q, h, scratch := t[:n], t[n:2*n], t[2*n:3*n], t[3*n:4*n], t[4*n:]

	arith.MulLow(q, low, k.inverse, scratch)
	arith.MulWrap(h, q, k.m, scratch)
	arith.SubWord(h, arith.Sub(h, h, low))
	if !slices.ContainsFunc(h, func(w Word) bool { return w != ^Word(0) }) {
		clear(h)
	}
	if arith.Sub(z, high, h) != 0 {
		arith.Add(z, z, k.m)
	}
}
