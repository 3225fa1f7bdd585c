package poly

import (
	"context"
	"fmt"

	"github.com/binpow/binpow/internal/cores"
)

// Thull and Yap, "A unified approach to HGCD algorithms for polynomials and integers", 1990.

// halfThreshold is the length from which Euclid's steps are taken by halves.
const halfThreshold = 128

// A factorError is a proper factor of M, which a leading coefficient shares.
type factorError uint64

func (e factorError) Error() string {
	return fmt.Sprintf("poly: the modulus has the factor %d", uint64(e))
}

// leading returns the inverse of the leading coefficient of x ≠ 0, or a factorError.
func (r *ring) leading(x []uint64) (uint64, error) {
	a, b := r.M, x[len(x)-1]
	if c, ok := r.unit(b); ok {
		return c, nil
	}
	for b != 0 {
		a, b = b, a%b
	}
	return 0, factorError(a)
}

// A pair is a column of two trimmed polynomials.
type pair [2][]uint64

// A transition is a matrix, by columns, that is a product of Euclid's steps.
// Its determinant is ±1, so whatever the steps, it keeps the ideal of a pair.
type transition [2]pair

func identity() transition { return transition{{{1}, nil}, {nil, {1}}} }

func (r *ring) apply(t transition, p pair) (z pair) {
	for i := range z {
		z[i] = r.sum(r.product(t[0][i], p[0]), r.product(t[1][i], p[1]))
	}
	return z
}

// step takes (a, b) to (b, a - q·b).
func (r *ring) step(p pair, q []uint64) pair {
	return pair{p[1], r.difference(p[0], r.product(q, p[1]))}
}

// divide returns a div b, for b ≠ 0.
func (r *ring) divide(a, b []uint64) ([]uint64, error) {
	c, err := r.leading(b)
	k := len(a) - len(b) + 1
	if err != nil || k <= 0 {
		return nil, err
	}
	// From the top down a quotient is that of two series, to k terms.
	a, b = reversed(a[len(a)-k:]), reversed(high(b, max(len(b)-k, 0)))
	return reversed(padded(r.product(a, r.reciprocal(b, c, k)), k)), nil
}

// half returns the steps that take p, whose first has the higher degree, to the
// first remainder of less than half that degree. Those depend only on the top
// halves of p, so two calls of half the size find them.
func (r *ring) half(ctx context.Context, p pair) (t transition, err error) {
	t = identity()
	goal := len(p[0]) / 2
	byHalves := len(p[0]) >= halfThreshold
	if byHalves && len(p[1]) > goal {
		if t, err = r.half(ctx, pair{high(p[0], goal), high(p[1], goal)}); err != nil {
			return t, err
		}
		p = r.apply(t, p)
	}
	for len(p[1]) > goal {
		q, err := r.divide(p[0], p[1])
		if err != nil {
			return t, err
		}
		p, t = r.step(p, q), transition{r.step(t[0], q), r.step(t[1], q)}
		if byHalves && len(p[1]) > goal {
			cut := max(2*goal-len(p[0])+1, 1)
			rest, err := r.half(ctx, pair{high(p[0], cut), high(p[1], cut)})
			if err != nil {
				return t, err
			}
			return transition{r.apply(rest, t[0]), r.apply(rest, t[1])}, cores.Poll(ctx)
		}
	}
	return t, cores.Poll(ctx)
}

// inverse returns 1/g mod f, where g has the lower degree. It returns
// ErrNoInverse, or a factorError if it cannot tell.
func (r *ring) inverse(ctx context.Context, g, f []uint64) ([]uint64, error) {
	p, cofactors := pair{f, g}, pair{nil, {1}} // p = cofactors·g mod f
	for len(p[1]) > 0 {
		q, err := r.divide(p[0], p[1])
		if err != nil {
			return nil, err
		}
		p, cofactors = r.step(p, q), r.step(cofactors, q)
		t, err := r.half(ctx, p)
		if err != nil {
			return nil, err
		}
		p, cofactors = r.apply(t, p), r.apply(t, cofactors)
	}
	c, err := r.leading(p[0])
	if err != nil {
		return nil, err
	}
	if len(p[0]) > 1 {
		return nil, ErrNoInverse
	}
	return r.scale(cofactors[0], c), nil
}
