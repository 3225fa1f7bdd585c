package poly

import (
	"slices"

	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/mod64"
)

// A ring is the polynomials over the integers mod M. Its methods take and return
// coefficients below M, and leave their arguments as they were.
type ring struct{ ntt.Schoolbook }

func newRing(m uint64) *ring { return &ring{ntt.NewSchoolbook(m)} }

// trim drops the zeros at the top of x, so that its degree is its length less 1.
func trim(x []uint64) []uint64 {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// low returns x mod x^k.
func low(x []uint64, k int) []uint64 { return x[:min(k, len(x))] }

// high returns the quotient of x by x^k.
func high(x []uint64, k int) []uint64 { return x[min(k, len(x)):] }

// padded returns a copy of x mod x^k that has exactly k coefficients.
func padded(x []uint64, k int) []uint64 {
	z := make([]uint64, k)
	copy(z, x)
	return z
}

func reversed(x []uint64) []uint64 {
	z := slices.Clone(x)
	slices.Reverse(z)
	return z
}

// residues returns a trimmed copy of x mod M, for any coefficients.
func (r *ring) residues(x []uint64) []uint64 {
	z := make([]uint64, len(x))
	for i, c := range x {
		z[i] = r.Word(c)
	}
	return trim(z)
}

// unit returns 1/c, if there is one.
func (r *ring) unit(c uint64) (uint64, bool) {
	z, err := mod64.Inverse(c, r.M)
	return z, err == nil
}

func (r *ring) scale(x []uint64, c uint64) []uint64 {
	z := make([]uint64, len(x))
	for i, w := range x {
		z[i] = r.Mul(w, c)
	}
	return z
}

func (r *ring) sum(x, y []uint64) []uint64 {
	z := padded(x, max(len(x), len(y)))
	for i, c := range y {
		z[i] = r.Add(z[i], c)
	}
	return trim(z)
}

func (r *ring) difference(x, y []uint64) []uint64 {
	z := padded(x, max(len(x), len(y)))
	for i, c := range y {
		z[i] = r.Sub(z[i], c)
	}
	return trim(z)
}

func (r *ring) product(x, y []uint64) []uint64 {
	if len(x) == 0 || len(y) == 0 {
		return nil
	}
	return trim(ntt.Mul(r.M, x, y))
}

// reciprocal returns the first k terms of the series 1/f, given c = 1/f[0].
// Each of Newton's steps doubles the terms that are right: if f·z = 1 + e·x^h,
// then z - z·e·x^h is right below x^2h.
func (r *ring) reciprocal(f []uint64, c uint64, k int) []uint64 {
	if k <= 24 || len(f) <= 8 { // Each term follows from those before it, which are kept from the top down.
		z := make([]uint64, k)
		for i := k - 1; i >= 0; i-- {
			if z[i] = r.Sub(0, r.Dot(low(f, k-i)[1:], z[i+1:])); i == k-1 {
				z[i] = c
			} else if c != 1 {
				z[i] = r.Mul(z[i], c)
			}
		}
		slices.Reverse(z)
		return z
	}
	return r.refine(f, r.reciprocal(f, c, (k+1)/2), k)
}

// refine is that step. It takes the terms of 1/f that are known, at least half of k, to k.
func (r *ring) refine(f, known []uint64, k int) []uint64 {
	z, h := padded(known, k), min(len(known), k)
	e := high(low(r.product(low(f, k), z[:h]), k), h)
	for i, w := range low(r.product(z[:k-h], e), k-h) {
		z[h+i] = r.Sub(0, w)
	}
	return z
}
