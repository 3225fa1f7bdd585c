package recurrence

import (
	"context"

	"github.com/binpow/binpow/internal/polynomial"
)

// bostanMori finds a coefficient of the generating function. Starting from a(d) keeps exact numbers small if n is near d.
func (s sequence[T]) bostanMori(j job) (z T, err error) {
	d, f := len(s.init), s.fraction(s.init, s.q)
	err = polynomial.HalveDown(j.ctx, j.past(d), d, j.progress, func(parity, keep int) error { return f.halve(j.ctx, parity, keep) })
	if err != nil {
		return z, err
	}
	return f.first(), nil
}

// A fraction is a series p/q, where q[0] is 1.
type fraction[T any] interface {
	// halve sets p to the coefficients of p(t)·q(-t) of the given parity, and q to the
	// even ones of q(t)·q(-t). It cuts both to keep ≤ len(q) coefficients.
	halve(ctx context.Context, parity, keep int) error
	// first returns p[0], after a halve that kept one coefficient.
	first() T
}

// byParts is a fraction in any ring. It forms only the coefficients that it keeps.
type byParts[T any] struct {
	ring[T]
	p, q []T
}

// newByParts uses that t^d·p is minus the upper half of init·q.
func newByParts[T any](r ring[T], init, q []T) *byParts[T] {
	d := len(init)
	return &byParts[T]{r, difference(r, nil, r.product(init, q)[d:], 0, d), q}
}

func (f *byParts[T]) first() T { return f.p[0] }

func (f *byParts[T]) halve(ctx context.Context, parity, keep int) error {
	f.p, f.q = cut(f.p, 2*keep), cut(f.q, 2*keep)
	if err := f.check(ctx, 2, f.p, f.q); err != nil {
		return err
	}
	p0, p1 := parts(f.p)
	q0, q1 := parts(f.q)
	if n := min(len(f.p), keep); parity == 0 {
		f.p = difference(f.ring, f.product(p0, q0), f.product(cut(p1, n-1), q1), 1, n)
	} else {
		f.p = difference(f.ring, f.product(p1, q0), f.product(p0, q1), 0, n)
	}
	f.q = graeffe(f.ring, f.q, keep)
	return nil
}

// graeffe returns the first n even coefficients of q(t)·q(-t): the polynomial whose
// roots are the squares of those of q.
func graeffe[T any](r ring[T], q []T, n int) []T {
	q0, q1 := parts(q)
	q1 = cut(q1, n-1)
	return difference(r, r.product(q0, q0), r.product(q1, q1), 1, n)
}

// parts returns the polynomials for which x(t) = even(t²) + t·odd(t²).
func parts[T any](x []T) (even, odd []T) {
	z := [2][]T{make([]T, (len(x)+1)/2), make([]T, len(x)/2)}
	for i, c := range x {
		z[i%2][i/2] = c
	}
	return z[0], z[1]
}
