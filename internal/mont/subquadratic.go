package mont

import (
	"slices"

	"github.com/binpow/binpow/internal/arith"
)

// subquadratic is the kernel for long moduli. It reduces with two
// multiplications in place of n rows, so that Karatsuba serves there too. Its
// time depends on the values.
//
// Its constants are m and then 1/m mod R.
type subquadratic struct{ fullWords }

func (subquadratic) prepare(m *Modulus, arena *arith.Arena, calc *arith.Calculator) {
	n := arith.WrapLen(len(m.words))
	m.size, m.rBits, m.scratchLen = n, n*arith.WordBits, 4*n+arith.ScratchLen(n)
	m.constants = arena.Take(2 * n)
	arith.Set(m.constants[:n], m.words)
	arith.InverseLow(m.constants[n:], m.constants[:n], calc.Scratch(arith.ScratchLen(n)))
}

func (subquadratic) speedup(words float64) float64 { return min(1.3+words/500, 1.9) }

func (k subquadratic) mul(r *Ring, z, x, y []Word) { k.reduce(r, z, r.product(x, y)) }

func (k subquadratic) sqr(r *Ring, z, x []Word) {
	k.reduce(r, z, r.square(x))
}

// reduce sets z = (t - q·m)/R mod m, where q = t/m mod R.
//
// q·m is h·R + low for the known low half of t, so h is q·m - low mod R - 1.
// That fixes h, because h < m ≤ R - 1.
func (subquadratic) reduce(r *Ring, z, t []Word) {
	n := r.size
	m, inverse := r.constants[:n], r.constants[n:]
	low, high := t[:n], t[n:]
	q, h, scratch := r.scratch[2*n:3*n], r.scratch[3*n:4*n], r.scratch[4*n:]

	arith.MulLow(q, low, inverse, scratch)
	arith.MulWrap(h, q, m, scratch)
	arith.SubWord(h, arith.Sub(h, h, low))
	if !slices.ContainsFunc(h, func(w Word) bool { return w != ^Word(0) }) {
		clear(h)
	}
	if arith.Sub(z, high, h) != 0 {
		arith.Add(z, z, m)
	}
}
