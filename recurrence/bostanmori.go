package recurrence

import (
	"math/big"
	"slices"
)

// Bostan and Mori, "A simple and fast algorithm for computing the N-th term of a
// linearly recurrent sequence", 2021.

// bostanMori finds a coefficient of a series p/q. Since q(t)·q(-t) is even, the
// terms of p/q of one parity come from those of p(t)·q(-t) alone, and they make a
// series of the same form in t².
func (s sequence[T]) bostanMori(j job) (z T, err error) {
	// The terms from a(d) on have the series p/q, where t^d·p is minus the upper
	// half of init·q. Starting there keeps exact numbers small if n is near d.
	d := len(s.init)
	p, q, n := difference(s.ring, nil, s.product(s.init, s.q)[d:], 0, d), slices.Clone(s.q), j.past(d)

	// needed returns how many coefficients can affect the one at n>>shift.
	steps := n.BitLen()
	needed := func(shift int) int {
		if steps-shift > 62 {
			return d + 1
		}
		return atMost(new(big.Int).Rsh(n, uint(shift)), d) + 1
	}
	for i := range steps {
		p, q = cut(p, needed(i)), cut(q, needed(i))
		if err := s.check(p, q); err != nil {
			return z, err
		}
		p, q = s.halve(p, q, int(n.Bit(i)), needed(i+1))
		if err := j.report(i+1, steps); err != nil {
			return z, err
		}
	}
	return p[0], nil // q[0] is still 1
}

// halveByParts returns the coefficients of p(t)·q(-t) of the given parity, and the
// even ones of q(t)·q(-t). Each is as long as before, but at most keep long. p is
// not longer than q.
func halveByParts[T any](r ring[T], p, q []T, parity, keep int) (_, _ []T) {
	p0, p1 := parts(p)
	q0, q1 := parts(q)
	if n := min(len(p), keep); parity == 0 {
		p = difference(r, r.product(p0, q0), r.product(cut(p1, n-1), q1), 1, n)
	} else {
		p = difference(r, r.product(p1, q0), r.product(p0, q1), 0, n)
	}
	return p, graeffe(r, q, min(len(q), keep))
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
