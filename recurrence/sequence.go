package recurrence

import (
	"context"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/matrix"
)

// A ring is a kind of number. Its values never change, so they may be shared. A
// polynomial is a slice of them with the constant term first.
type ring[T any] interface {
	fromInt(x *big.Int) T    // nil is 0
	toInt(x T) *big.Int      // a new one
	toInts(x []T) []*big.Int // new ones, or nil for none
	isZero(x T) bool
	sub(x, y T) T
	mul(x, y T) T
	// inverse returns 1/x, under a prime modulus.
	inverse(x T) T
	// dot returns the sum of x[i]·y[i] over the length of x.
	dot(x, y []T) T
	// subMul sets z[i] -= c·x[i] over the length of z.
	subMul(z, x []T, c T)

	// product returns a new polynomial x·y, which is empty if either is.
	product(x, y []T) []T
	// mulColumns replaces each column by its product with a matrix of two.
	mulColumns(matrix [2]pair[T], columns []pair[T])
	// check returns ErrTooLarge if a polynomial is too large for product. It asks for the memory
	// of a product of two such polynomials, each cut in the given number of parts.
	check(ctx context.Context, parts int, polynomials ...[]T) error
	// fastest returns the method for a recurrence of order d.
	fastest(d int) Method
	// fraction returns the series of the terms that follow init, with the denominator q.
	fraction(init, q []T) fraction[T]
	// powerOfX returns x^n mod the monic polynomial whose reverse is q, for n ≥ its degree.
	powerOfX(j job, q []T) ([]T, error)
	matrices(size int) (*matrix.Algebra[T], error)
}

// A job is a request for the term at n.
type job struct {
	ctx      context.Context
	n        *big.Int
	progress func(done, total uint64)
}

// report notes the steps done, and returns an error if it is time to stop.
func (j job) report(done, total int) error {
	if j.progress != nil {
		j.progress(uint64(done), uint64(total))
	}
	return cores.Poll(j.ctx)
}

// past returns n - i.
func (j job) past(i int) *big.Int { return new(big.Int).Sub(j.n, big.NewInt(int64(i))) }

// A sequence is a recurrence with no constant, in a ring.
type sequence[T any] struct {
	ring[T]
	q    []T // 1 - c1·t - … - cd·t^d, the denominator of the generating function
	init []T
}

func newSequence[T any](in ring[T], r Recurrence) sequence[T] {
	q := make([]T, len(r.Coeffs)+1)
	q[0] = in.fromInt(big.NewInt(1))
	zero := in.fromInt(nil)
	for i, c := range r.Coeffs {
		q[i+1] = in.sub(zero, in.fromInt(c))
	}
	return sequence[T]{in, q, fromInts(in, r.Init)}
}

// coeffs returns c1 … cd.
func (s sequence[T]) coeffs() []T { return difference(s.ring, nil, s.q[1:], 0, len(s.q)-1) }

func (s sequence[T]) term(j job, method Method) (*big.Int, error) {
	d := len(s.init)
	if d == 0 {
		return new(big.Int), nil
	}
	if i := atMost(j.n, d); i < d {
		return s.toInt(s.init[i]), nil
	}
	err := s.check(j.ctx, 2, s.q, s.init)
	if err != nil {
		return nil, err
	}
	if method == Fastest {
		method = s.fastest(d)
	}
	var z T
	switch method {
	case Companion:
		z, err = s.companion(j)
	case Kitamasa:
		z, err = s.kitamasa(j)
	default:
		z, err = s.bostanMori(j)
	}
	if err != nil {
		return nil, err
	}
	return s.toInt(z), nil
}

func fromInts[T any](r ring[T], x []*big.Int) []T {
	z := make([]T, len(x))
	for i := range x {
		z[i] = r.fromInt(x[i])
	}
	return z
}

func zeros[T any](r ring[T], n int) []T { return slices.Repeat([]T{r.fromInt(nil)}, n) }

// difference returns x - t^shift·y, cut or padded to n coefficients.
func difference[T any](r ring[T], x, y []T, shift, n int) []T {
	z := zeros(r, n)
	copy(z, x)
	for i, c := range cut(y, max(n-shift, 0)) {
		z[i+shift] = r.sub(z[i+shift], c)
	}
	return z
}

// cut returns x mod t^n.
func cut[T any](x []T, n int) []T { return x[:min(len(x), n)] }

func reversed[T any](x []T) []T {
	z := slices.Clone(x)
	slices.Reverse(z)
	return z
}

// atMost returns the lesser of n ≥ 0 and limit.
func atMost(n *big.Int, limit int) int {
	if n.IsInt64() && n.Int64() < int64(limit) {
		return int(n.Int64())
	}
	return limit
}
