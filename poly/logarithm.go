package poly

import (
	"context"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/mod64"
)

// Brent and Kung, "Fast algorithms for manipulating formal power series", 1978.

// logarithmBits is the length of exponent from which the logarithm beats squaring.
const logarithmBits = 12

// recurrenceTerms is the length of base up to which a recurrence beats Newton's method.
const recurrenceTerms = 160

// takesLogarithm reports whether byLogarithm is the way to g^n. It divides by the lowest coefficient of g, and by each number
// below the length that is left after the zeros, so those must have inverses.
func (m *Modulus) takesLogarithm(g []uint64, n *big.Int) bool {
	if !m.isSeries || m.isBinary() || n.BitLen() < logarithmBits {
		return false
	}
	r := m.ring
	zeros := slices.IndexFunc(g, func(c uint64) bool { return r.Word(c) != 0 })
	if zeros < 0 {
		return false
	}
	k := m.termsAfter(zeros, n)
	for i := uint64(2); i < uint64(k) && i*i <= r.M; i++ {
		if r.M%i == 0 {
			return false
		}
	}
	_, ok := r.unit(g[zeros])
	return ok && uint64(k) <= r.M || k == 0
}

// termsAfter returns how many terms of a series are left after n times the given number of zeros.
func (m *Modulus) termsAfter(zeros int, n *big.Int) int {
	if zeros == 0 {
		return m.degree
	} else if !n.IsInt64() || n.Int64() > int64(m.degree/zeros) {
		return 0
	}
	return m.degree - zeros*int(n.Int64())
}

// byLogarithm returns the series g^n as exp(n·log g), for n > 0, in the time of a few products.
func (m *Modulus) byLogarithm(ctx context.Context, g []uint64, n *big.Int, progress func(done, total uint64)) (z []uint64) {
	r, zeros := m.ring, slices.IndexFunc(g, func(c uint64) bool { return c != 0 })
	k := m.termsAfter(zeros, n)
	if k == 0 {
		return nil
	}
	c, _ := r.unit(g[zeros])
	s := series{ring: r, ctx: ctx, inverses: r.inverses(k)}
	report := func(done uint64) {
		if progress != nil {
			progress(done, 2)
		}
	}
	h := r.scale(low(g[zeros:], k), c)
	if len(h) <= recurrenceTerms {
		report(1)
		z = s.byRecurrence(h, mod64.ReduceBig(n, r.M), k)
	} else {
		log := s.integral(r.product(s.derivative(h), r.reciprocal(h, 1, k)), k)
		report(1)
		z = s.exp(r.scale(log, mod64.ReduceBig(n, r.M)), k)
	}
	report(2)
	modulus, _ := mod64.NewModulus(r.M) // which is not 0
	lead, _ := modulus.ExpBig(g[zeros], n)
	return append(make([]uint64, m.degree-k, m.degree), r.scale(z, lead)...)
}

// inverses returns 1/i for each i from 1 below k, all of which must exist.
func (r *ring) inverses(k int) []uint64 {
	z := make([]uint64, max(k, 2))
	z[1] = 1
	for i := uint64(2); i < uint64(k); i++ {
		z[i] = r.Mul(r.M-r.M/i, z[r.M%i])
	}
	return z
}

// series is the calculus of power series.
type series struct {
	*ring
	ctx      context.Context
	inverses []uint64
}

func (s series) derivative(f []uint64) []uint64 {
	z := make([]uint64, len(high(f, 1)))
	for i := range z {
		z[i] = s.Mul(f[i+1], uint64(i+1))
	}
	return z
}

// integral returns k terms of the series whose derivative is f, and that starts with 0.
func (s series) integral(f []uint64, k int) []uint64 {
	z := make([]uint64, k)
	for i, c := range low(f, k-1) {
		z[i+1] = s.Mul(c, s.inverses[i+1])
	}
	return z
}

// byRecurrence returns k terms of z = h^n, for an h that starts with 1. It stops short once the context is done.
// As over the integers, h·z' = n·h'·z gives each term from those before it.
func (s series) byRecurrence(h []uint64, n uint64, k int) []uint64 {
	// z and the terms i·z[i] of x·z' are kept from the top down.
	z, slope, weights := make([]uint64, k), make([]uint64, k), s.scale(s.derivative(h), n)
	z[k-1] = 1
	for i := 1; i < k && (i%1024 != 0 || cores.Poll(s.ctx) == nil); i++ {
		at := k - 1 - i
		slope[at] = s.Sub(s.Dot(low(weights, i), z[at+1:]), s.Dot(low(h[1:], i), slope[at+1:]))
		z[at] = s.Mul(slope[at], s.inverses[i])
	}
	slices.Reverse(z)
	return z
}

// exp returns k terms of the exponential of f, which has as many and starts with 0. It stops short once the context is done.
func (s series) exp(f []uint64, k int) []uint64 {
	z, _ := s.expAndInverse(s.derivative(f), k)
	return z
}

// expAndInverse is exp for the f of the given derivative, and also returns the first half of the terms of 1/z. Each of Newton's steps doubles those
// that are right: z·(1 + f - log z) is. And (f - log z)' is (z·f' - z')/z, whose low half is 0.
func (s series) expAndInverse(slope []uint64, k int) (z, inverse []uint64) {
	if k <= 1 {
		return []uint64{1}, []uint64{1}
	}
	h := (k + 1) / 2
	if z, inverse = s.expAndInverse(slope, h); cores.Poll(s.ctx) != nil {
		return z, inverse
	}
	inverse = s.refine(z, inverse, h)
	miss := high(low(s.product(z, slope[:k-1]), k-1), h-1)
	miss = low(s.product(miss, low(inverse, k-h)), k-h)
	for i := range miss {
		miss[i] = s.Mul(miss[i], s.inverses[h+i])
	}
	return append(z, padded(s.product(low(z, k-h), miss), k-h)...), inverse
}
