package ring

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/fft"
)

var transformKernel = kernel{
	name:   "transform",
	serves: func(bits int) bool { return arith.Words(bits) <= fft.MaxWords },
	prepare: func(m []Word, reuse bool, home *Memory) Modulus[Ring] {
		return inMontgomeryForm(newTransformed(m, home), m, reuse, home)
	},
	speedup: func(words float64) float64 { return min(1.2+words/220, 10) },
}

// transformed is [subquadratic] with its three products by Fourier transforms. Those
// of m and of its inverse are stored, and the last product wraps at half the length. So a
// square takes five transforms of the full length, where three plain products would take eight.
type transformed struct {
	layout
	m                []Word
	whole, wrapping  fft.Plan
	modulus, inverse fft.Spectrum
}

func newTransformed(m []Word, home *Memory) *transformed {
	k, n := take[transformed](home), len(m)
	k.m, k.whole, k.wrapping = m, fft.Whole(n, n), fft.Wrapping(n)
	k.layout = wholeWords(n, 2*k.whole.Room()+k.wrapping.Room())
	k.modulus, k.inverse = k.wrapping.In(home.Take(k.wrapping.Room())), k.whole.In(home.Take(k.whole.Room()))
	k.wrapping.Transform(k.modulus, m)

	scratch := home.Calc.Scratch(2*k.whole.Room() + n + arith.ScratchLen(n))
	spectra, inverse := scratch[:2*k.whole.Room()], scratch[2*k.whole.Room():][:n]
	arith.InverseLowBy(inverse, m, scratch[len(spectra)+n:], func(z, x, y, scratch []Word) {
		if n := len(z); n < 4*fft.MinWords() {
			arith.MulLow(z, x, y, scratch)
		} else {
			copy(z, fft.Whole(n, n).Times(x[:n], y[:n], spectra))
		}
	})
	k.whole.Transform(k.inverse, inverse)
	return k
}

// mul sets z = (t - q·m)/R mod m, where t = x·y and q = t/m mod R.
//
// q·m is h·R + low for the known low half of t, and h < m. Cut h·R at the wrapping length L, into
// a·R + b·B^L. Then mod B^L + 1, q·m - low is a·R - b, and b is below R.
func (k *transformed) mul(z, x, y, scratch []Word) {
	n, room := k.size, k.whole.Room()
	t, s, half := k.whole.Times(x[:n], y[:n], scratch), k.whole.In(scratch[room:]), k.wrapping.In(scratch[2*room:])

	k.whole.Transform(s, t[:n])
	k.whole.Mul(s, s, k.inverse)
	k.wrapping.Transform(half, k.whole.Product(s, n))
	k.wrapping.Mul(half, half, k.modulus)
	w, carry := k.wrapping.Wrapped(half)

	// Set w = q·m - low + R - 1 mod B^L + 1. That is a·R + (R - 1 - b), from 0 to B^L - 1.
	carry += int64(arith.AddWord(w[n:], 1)) - int64(arith.SubWord(w[n:], arith.Sub(w[:n], w, t)))
	for less := carry + 1; less != 0; {
		if less > 0 {
			less = -int64(arith.SubWord(w, Word(less)))
		} else {
			less = int64(arith.AddWord(w, Word(-less)))
		}
	}
	h := t[:n]
	b := h[copy(h, w[n:]):]
	for i, word := range w[:len(b)] {
		b[i] = ^word
	}
	if arith.Sub(z[:n], t[n:], h) != 0 {
		arith.Add(z[:n], z, k.m)
	}
}

func (k *transformed) sqr(z, x, scratch []Word) { k.mul(z, x, x, scratch) }

func (k *transformed) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}
