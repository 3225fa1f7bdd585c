package poly

import (
	"context"

	"github.com/binpow/binpow/internal/cores"
)

// Thull and Yap, "A unified approach to HGCD algorithms for polynomials and integers", 1990.

// A pair is a column of two trimmed polynomials.
type pair = [2][]uint64

// A transition is a matrix, by columns, that is a product of Euclid's steps.
// Its determinant is ±1, so whatever the steps, it keeps the ideal of a pair.
type transition = [2]pair

// A domain is polynomials in some form, in which {1} is 1. Its methods change no polynomial. Their
// only error is a factorError.
type domain interface {
	// length returns the degree of x plus 1.
	length(x []uint64) int
	// high returns the quotient by x^k.
	high(x []uint64, k int) []uint64
	difference(x, y []uint64) []uint64
	product(x, y []uint64) []uint64
	// divide returns a div b, for b ≠ 0.
	divide(a, b []uint64) ([]uint64, error)
	// apply replaces each pair by its product with t.
	apply(t transition, pairs []pair)
	// steps takes Euclid's steps on the first pair until its second has a length of at most goal,
	// and the same steps on the other pairs. Its time is quadratic.
	steps(goal int, pairs []pair) error
	// halfThreshold returns the length from which steps are better taken by halves.
	halfThreshold() int
}

// euclid is Euclid's algorithm in a domain. In its lists of pairs, the first decides the steps and has the
// higher degree in its first polynomial.
type euclid struct {
	domain
	ctx context.Context
}

// step takes each (a, b) to (b, a - q·b).
func (e euclid) step(pairs []pair) error {
	q, err := e.divide(pairs[0][0], pairs[0][1])
	for i, p := range pairs {
		pairs[i] = pair{p[1], e.difference(p[0], e.product(q, p[1]))}
	}
	return err
}

// half returns the steps that take the quotient of p by x^cut to the first remainder of less than half
// its degree. Those depend only on its top halves, so two calls of half the size find them.
func (e euclid) half(p pair, cut int) (transition, error) {
	pairs := []pair{{e.high(p[0], cut), e.high(p[1], cut)}, {{1}, nil}, {nil, {1}}}
	length := e.length(pairs[0][0])
	goal := length / 2
	isDone := func() bool { return e.length(pairs[0][1]) <= goal }
	if length < e.halfThreshold() || isDone() {
		err := e.steps(goal, pairs)
		return transition(pairs[1:]), err
	}
	t, err := e.half(pairs[0], goal)
	if err != nil {
		return t, err
	}
	e.apply(t, pairs[:1])
	if copy(pairs[1:], t[:]); isDone() {
		return t, nil
	}
	if err := e.step(pairs); err != nil || isDone() {
		return transition(pairs[1:]), err
	}
	if t, err = e.half(pairs[0], max(2*goal-e.length(pairs[0][0])+1, 1)); err != nil {
		return t, err
	}
	e.apply(t, pairs[1:])
	return transition(pairs[1:]), cores.Poll(e.ctx)
}

// inverse returns 1/g mod f, where g has the lower degree. It returns
// ErrNoInverse, or a factorError if it cannot tell.
func (e euclid) inverse(g, f []uint64) ([]uint64, error) {
	pairs := []pair{{f, g}, {nil, {1}}} // The first is the second times g, mod f.
	for e.length(pairs[0][0]) >= 2*e.halfThreshold() && len(pairs[0][1]) > 0 {
		if err := e.step(pairs); err != nil {
			return nil, err
		}
		t, err := e.half(pairs[0], 0)
		if err != nil {
			return nil, err
		}
		e.apply(t, pairs)
	}
	if err := e.steps(0, pairs); err != nil {
		return nil, err
	}
	gcd := pairs[0][0]
	z, err := e.divide(pairs[1][0], gcd)
	if err == nil && e.length(gcd) > 1 {
		return nil, ErrNoInverse
	}
	return z, err
}
