package poly

import (
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ntt"
)

// A wordWorker is the worker with a word for each coefficient. Its residues are trimmed
// and reduced, so that a short one is cheap to multiply by.
type wordWorker struct {
	m *Modulus

	// These are allocated when they are first used, since the work may not need them.
	wide       []uint64 // for a product, perhaps times x: 2d coefficients, and margins
	spare      []uint64 // as long
	s, t, wrap spectrum
	packed     []arith.Word
}

type spectrum struct {
	ntt.Spectrum
	made bool
}

// of returns s, set to the transform of x.
func (s *spectrum) of(p *ntt.Plan, x []uint64) ntt.Spectrum {
	if !s.made {
		*s = spectrum{p.NewSpectrum(), true}
	}
	p.Forward(s.Spectrum, x)
	return s.Spectrum
}

// room returns the first n words of w.wide.
func (w *wordWorker) room(n int) []uint64 {
	if w.wide == nil {
		size := 2*w.m.degree + 2*ntt.Margin
		memory := make([]uint64, 2*size)
		w.wide, w.spare = memory[:size], memory[size:]
	}
	return w.wide[:n]
}

func (w *wordWorker) enter(g []uint64) []uint64 {
	m, d := w.m, w.m.degree
	if m.isSeries || d == 0 {
		return m.ring.residues(low(g, d))
	}
	for g = m.ring.residues(g); len(g) > d; {
		at := max(len(g)-2*d, 0)
		g = trim(append(g[:at], w.reduce(append(w.room(0), g[at:]...))...))
	}
	return g
}

func (w *wordWorker) monomial(k int) []uint64 {
	z := make([]uint64, k+1, max(w.m.degree, 1))
	z[k] = w.m.ring.Word(1)
	return trim(low(z, w.m.degree))
}

func (w *wordWorker) leave(x []uint64) []uint64 {
	if d := w.m.degree; cap(x) == d && x != nil {
		clear(x[len(x):d])
		return x[:d]
	}
	return padded(x, w.m.degree)
}

func (w *wordWorker) isCheap(x []uint64) bool {
	return w.m.degree <= 4 || 4*len(x) <= min(w.m.degree, w.m.threshold)
}

func (w *wordWorker) mul(z, x, y []uint64) []uint64         { return w.mulShifted(z, x, y, 0) }
func (w *wordWorker) square(z []uint64, shift int) []uint64 { return w.mulShifted(z, z, z, shift) }

// mulShifted is mul, and then a product by the polynomial x if shift is 1.
func (w *wordWorker) mulShifted(z, x, y []uint64, shift int) []uint64 {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) == 0 {
		return z[:0]
	}
	m := w.m
	c := w.room(len(x) + len(y) - 1 + shift)
	if m.isSeries {
		c = low(c, m.degree)
	}
	if len(y) < m.threshold {
		m.ring.Product(c, x, m.ring.Prepare(w.spare, y), -shift)
	} else {
		c[0] = 0
		w.product(c[shift:], x, y)
	}
	if c = w.reduce(c); cap(z) < len(c) {
		z = make([]uint64, m.degree)
	}
	return append(z[:0], c...)
}

// product sets z to the first coefficients of x·y, where x is the longer.
func (w *wordWorker) product(z, x, y []uint64) {
	m, isSquare := w.m, &x[0] == &y[0] && len(x) == len(y)
	switch {
	case m.packing != nil:
		a, b, c, scratch := w.packedRoom(m.packing.Words(len(x)))
		if m.packing.Pack(a, x); isSquare {
			arith.Sqr(c[:2*len(a)], a, scratch)
		} else {
			arith.Mul(c[:2*len(a)], a, m.packing.Pack(b, y), scratch)
		}
		m.packing.Unpack(z, c, 0)
	case len(x)+len(y)-1 <= m.degree: // The early squares of a short base do not need the full plan.
		copy(z, ntt.Mul(m.ring.M, x, y))
	default:
		s := w.s.of(m.full, x)
		t := s
		if !isSquare {
			t = w.t.of(m.full, y)
		}
		m.full.Mul(s, s, t)
		m.full.Inverse(z, s)
	}
}

// packedRoom returns room for two packed factors of n words, for their product and a word after it, and for the work.
func (w *wordWorker) packedRoom(n int) (a, b, c, scratch []arith.Word) {
	if w.packed == nil {
		most := w.m.packing.Words(w.m.degree)
		w.packed = make([]arith.Word, 4*most+1+arith.ScratchLen(most))
	}
	return w.packed[:n], w.packed[n : 2*n], w.packed[2*n : 4*n+1], w.packed[4*n+1:]
}

// reduce returns c mod f, in place, where c is the start of w.wide.
//
// Unless f is sparse, the quotient q is the top of (c div x^d)·(x^(2d-1) div f). This is Barrett's
// method, which for polynomials is exact, since nothing carries.
func (w *wordWorker) reduce(c []uint64) []uint64 {
	m, d := w.m, w.m.degree
	switch {
	case len(c) <= d:
	case m.isSparse:
		m.ring.fold(c, d, m.terms)
	case len(c)-d < m.threshold:
		q := w.spare[:len(c)-d]
		m.ring.Product(q, c[d:], m.shortQuotient, d-1)
		m.ring.AddProduct(c[:d], q, m.shortDivisor)
	default:
		for i, qf := range w.multiple(c) {
			c[i] = m.ring.Sub(c[i], qf)
		}
	}
	return trim(low(c, d))
}

// multiple returns the first d coefficients of q·f, where q is the quotient of c by f.
func (w *wordWorker) multiple(c []uint64) []uint64 {
	m, d := w.m, w.m.degree
	z, top := w.spare[:d], c[d:]
	if p := m.packing; p != nil {
		a, _, product, scratch := w.packedRoom(p.Words(d))
		arith.Mul(product[:2*len(a)], p.Pack(a, top), m.packedQuotient, scratch)
		q := z[:len(top)]
		p.Unpack(q, product, d-1)
		arith.MulLow(product[:len(a)], p.Pack(a, q), m.packedDivisor, scratch)
		p.Unpack(z, product, 0)
		return z
	}
	s, q := w.s.of(m.full, top), w.spare[:d-1+len(top)]
	m.full.Mul(s, s, m.quotient)
	m.full.Inverse(q, s)

	// From x^d up q·f is the same as c, so it can be found mod x^N - 1, with transforms of half the length.
	s = w.wrap.of(m.cyclic, q[d-1:])
	m.cyclic.Mul(s, s, m.divisor)
	m.cyclic.Inverse(z, s)
	for i, wrapped := range high(c, m.cyclic.Len()) {
		z[i] = m.ring.Sub(z[i], wrapped)
	}
	return z
}

// A term is one of a polynomial.
type term struct {
	degree      int
	coefficient uint64
}

// sparseTerms returns the terms of the tail of a monic f from the top down, if they are few and low enough for fold to be the fastest.
func sparseTerms(m uint64, f []uint64) (terms []term, ok bool) {
	// The threshold is a measure of how cheap a product by the schoolbook method is, against one by a term.
	d := len(f) - 1
	most := min(d/(8+ntt.Threshold(m)/24), 8)
	for i, c := range slices.Backward(f[:d]) {
		if c == 0 {
			continue
		} else if len(terms) == most || i > d-8 {
			return nil, false
		}
		terms = append(terms, term{i, c})
	}
	return terms, true
}

// fold sets the first d coefficients of c to its remainder by x^d plus the terms. It takes as many
// coefficients at a time from the top as do not land on each other.
func (r *ring) fold(c []uint64, d int, terms []term) {
	for len(c) > d && len(terms) > 0 {
		at := max(len(c)-d+terms[0].degree, d)
		for _, t := range terms {
			r.SubMul(c[at-d+t.degree:][:len(c)-at], c[at:], t.coefficient)
		}
		c = c[:at]
	}
}
