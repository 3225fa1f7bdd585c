package ring

import (
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ntt"
)

var transformKernel = kernel{
	name:   "transform",
	serves: func(int) bool { return arith.WordBits == 64 },
	prepare: func(m []Word, reuse bool, home *Memory) Modulus[Ring] {
		return inMontgomeryForm(newTransformed(m, home), m, reuse, home)
	},
	speedup: func(words float64) float64 { return min(1.5+words/400, 12) },
}

// transformed is [subquadratic] with its three products by number-theoretic transforms. Those
// of m and of its inverse are stored, and the last product wraps at half the length. So a
// square takes five transforms of the full length, where three plain products would take eight.
type transformed struct {
	layout
	m                []Word
	whole, wrapping  ntt.Multiplier
	modulus, inverse ntt.Spectrum
}

func newTransformed(m []Word, home *Memory) *transformed {
	k, n := take[transformed](home), len(m)
	k.m, k.whole, k.wrapping = m, ntt.NewMultiplier(n), ntt.NewWrapping(n)
	k.layout = wholeWords(n, 2*k.whole.Room()+3*n+k.wrapping.Len())
	k.modulus, k.inverse = k.wrapping.In(home.Take(k.wrapping.Room())), k.whole.In(home.Take(k.whole.Room()))
	k.wrapping.Transform(k.modulus, m)

	scratch := home.Calc.Scratch(n + k.whole.Room() + arith.ScratchLen(n))
	inverse, spare := scratch[:n], k.whole.In(scratch[n:])
	arith.InverseLowBy(inverse, m, scratch[n+k.whole.Room():], func(z, x, y, scratch []Word) {
		if len(z) < 2*ntt.MinWords() {
			arith.MulLow(z, x, y, scratch)
			return
		}
		short := ntt.NewMultiplier(len(z))
		short.Transform(spare, x[:len(z)])
		short.Transform(k.inverse, y[:len(z)])
		short.Mul(spare, spare, k.inverse)
		short.Product(z, spare)
	})
	k.whole.Transform(k.inverse, inverse)
	return k
}

// product sets t = x·y by way of two spectra in the scratch.
func product(whole ntt.Multiplier, t, x, y, scratch []Word) {
	a := whole.In(scratch)
	b := a
	if whole.Transform(a, x); !same(x, y) {
		b = whole.In(scratch[whole.Room():])
		whole.Transform(b, y)
	}
	whole.Mul(a, a, b)
	whole.Product(t, a)
}

// mul sets z = (t - q·m)/R mod m, where t = x·y and q = t/m mod R.
//
// q·m is h·R + low for the known low half of t. So mod B^L - 1, for the wrapping length L ≥ n,
// q·m - low is h rotated by n words. That fixes h, because h < m ≤ B^L - 1.
func (k *transformed) mul(z, x, y, scratch []Word) {
	n, s, rest := k.size, k.whole.In(scratch), scratch[2*k.whole.Room():]
	t, q, wrapped := rest[:2*n], rest[2*n:3*n], rest[3*n:][:k.wrapping.Len()]
	product(k.whole, t, x[:n], y[:n], scratch)

	k.whole.Transform(s, t[:n])
	k.whole.Mul(s, s, k.inverse)
	k.whole.Product(q, s)

	k.wrapping.Transform(s, q)
	k.wrapping.Mul(s, s, k.modulus)
	k.wrapping.Wrapped(wrapped, s)
	arith.SubWord(wrapped, arith.SubWord(wrapped[n:], arith.Sub(wrapped[:n], wrapped, t)))
	if !slices.ContainsFunc(wrapped, func(w Word) bool { return w != ^Word(0) }) {
		clear(wrapped)
	}
	h := q
	copy(h[copy(h, wrapped[n:]):], wrapped)
	if arith.Sub(z[:n], t[n:], h) != 0 {
		arith.Add(z[:n], z, k.m)
	}
}

func (k *transformed) sqr(z, x, scratch []Word) { k.mul(z, x, x, scratch) }

func (k *transformed) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}
