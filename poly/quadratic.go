package poly

import (
	"context"
	"math/bits"
)

// A quadraticWorker is the worker for degree 2, where loops would cost more than the products. Its
// residues have both coefficients, zero or not.
type quadraticWorker struct {
	wordWorker
	f0, f1 uint64 // x² is f0 + f1·x
}

func (m *Modulus) newQuadraticWorker() *quadraticWorker {
	return &quadraticWorker{wordWorker{m: m}, m.ring.Sub(0, m.monic[0]), m.ring.Sub(0, m.monic[1])}
}

func (w *quadraticWorker) enter(g []uint64) []uint64 { return w.leave(w.wordWorker.enter(g)) }
func (w *quadraticWorker) monomial(k int) []uint64   { return w.leave(w.wordWorker.monomial(k)) }

func (w *quadraticWorker) invert(_ context.Context, x []uint64) ([]uint64, error) {
	// The product of x and its conjugate is a constant, its norm.
	r := w.m.ring
	conjugate := []uint64{r.Add(x[0], r.Mul(x[1], w.f1)), r.Sub(0, x[1])}
	c, ok := r.unit(w.mul(x, x, conjugate)[0])
	if !ok {
		return nil, ErrNoInverse
	}
	return append(x[:0], r.Mul(conjugate[0], c), r.Mul(conjugate[1], c)), nil
}

func (w *quadraticWorker) mul(z, x, y []uint64) []uint64 {
	r := w.m.ring
	x0, x1, y0, y1 := x[0], x[1], y[0], y[1]
	if r.M <= 1<<31 { // Three products fit in a word.
		top := r.Word(x1 * y1)
		return append(z[:0], r.Word(x0*y0+top*w.f0), r.Word(x0*y1+x1*y0+top*w.f1))
	}
	top := r.Mul(x1, y1)
	low, high := triple{}.plus(x0, y0).plus(top, w.f0), triple{}.plus(x0, y1).plus(x1, y0).plus(top, w.f1)
	return append(z[:0], r.Triple(low.top, low.hi, low.lo), r.Triple(high.top, high.hi, high.lo))
}

func (w *quadraticWorker) square(z []uint64, shift int) []uint64 {
	if z = w.mul(z, z, z); shift == 1 {
		r := w.m.ring
		z[0], z[1] = r.Mul(z[1], w.f0), r.Add(z[0], r.Mul(z[1], w.f1))
	}
	return z
}

// A triple is a sum of products, in three words.
type triple struct{ top, hi, lo uint64 }

// plus returns s + x·y.
func (s triple) plus(x, y uint64) triple {
	hi, lo := bits.Mul64(x, y)
	lo, carry := bits.Add64(s.lo, lo, 0)
	hi, carry = bits.Add64(s.hi, hi, carry)
	return triple{s.top + carry, hi, lo}
}
