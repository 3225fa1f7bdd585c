package poly

import (
	"slices"

	"github.com/binpow/binpow/internal/ntt"
)

// A worker holds the scratch space of one computation. Its values are trimmed
// and reduced, so that a short one is cheap to multiply by. It is a [binpow.Monoid].
type worker struct {
	m          *Modulus
	wide       []uint64 // 2d coefficients: a product, perhaps times x
	spare      []uint64 // 2d coefficients
	s, t, wrap spectrum
}

// A spectrum is allocated when it is first used, since a power may not need it.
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

func (m *Modulus) newWorker() *worker {
	return &worker{m: m, wide: make([]uint64, 2*m.degree), spare: make([]uint64, 2*m.degree)}
}

func (w *worker) One() []uint64              { return trim(w.m.One()) }
func (w *worker) Mul(x, y []uint64) []uint64 { return slices.Clone(w.mul(x, y)) }

// mul returns x·y mod f, in w.wide.
func (w *worker) mul(x, y []uint64) []uint64 { return w.reduce(w.product(w.wide, x, y)) }

// enter returns g mod f in new memory, for any g.
func (w *worker) enter(g []uint64) []uint64 {
	g = w.m.ring.residues(g)
	d := w.m.degree
	for w.m.reverse != nil && len(g) > 2*d {
		w.reduce(g[len(g)-2*d:])
		g = g[:len(g)-d]
	}
	return w.reduce(g)
}

// product returns x·y, or for a series its first d terms, at the start of z.
func (w *worker) product(z, x, y []uint64) []uint64 {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) == 0 {
		return nil
	}
	m, length := w.m, len(x)+len(y)-1
	if z = z[:length]; m.reverse == nil {
		z = low(z, m.degree)
	}
	switch {
	case len(y) < m.threshold:
		backward := w.spare[:len(y)]
		copy(backward, y)
		slices.Reverse(backward)
		for k := range z {
			first := max(k+1-len(y), 0)
			z[k] = m.ring.dot(x[first:min(k+1, len(x))], backward[len(y)-1-k+first:])
		}
	case length <= m.degree: // The early squares of a short base do not need the full plan.
		copy(z, ntt.Mul(m.ring.M, x, y))
	default:
		s := w.s.of(m.full, x)
		t := s
		if &x[0] != &y[0] || len(x) != len(y) {
			t = w.t.of(m.full, y)
		}
		m.full.Mul(s, s, t)
		m.full.Inverse(z, s)
	}
	return z
}

// reduce returns c mod f, in place, for up to 2d coefficients.
//
// The quotient q is the top of (c div x^d)·(x^(2d-1) div f). This is Barrett's
// method, which for polynomials is exact, since nothing carries.
func (w *worker) reduce(c []uint64) []uint64 {
	m, r, d := w.m, w.m.ring, w.m.degree
	z, top := low(c, d), high(c, d)
	switch {
	case m.reverse == nil || len(top) == 0:
	case len(top) < m.threshold:
		q := w.spare[:len(top)]
		for i := range q {
			q[i] = r.dot(top[i:], m.reciprocal)
		}
		for k := range z {
			z[k] = r.Sub(z[k], r.dot(low(q, k+1), m.reverse[d-k:]))
		}
	default:
		s, q := w.s.of(m.full, top), w.spare[:d-1+len(top)]
		m.full.Mul(s, s, m.quotient)
		m.full.Inverse(q, s)

		// c - q·f has at most d ≤ N terms, so it can be found mod x^N - 1, with
		// transforms of half the length.
		s = w.wrap.of(m.cyclic, q[d-1:])
		m.cyclic.Mul(s, s, m.divisor)
		m.cyclic.Inverse(w.spare[:d], s)
		for i, wrapped := range high(c, m.cyclic.Len()) {
			z[i] = r.Add(z[i], wrapped)
		}
		for i, qf := range w.spare[:d] {
			z[i] = r.Sub(z[i], qf)
		}
	}
	return trim(z)
}
