package matrix

import (
	"context"
	"fmt"

	"github.com/binpow/binpow/internal/cores"
)

// residues is a semiring of integers mod m. Its single values are never changed.
type residues[T any] interface {
	semiring[T]
	isZero(x T) bool
	negative(x T) T
	times(x, y T) T
	inverse(x T) (T, bool)
	// quotient divides x by y ≠ 0 as integers.
	quotient(x, y T) T
	// subMul sets z -= c·x. c is not an entry of z.
	subMul(z, x []T, c T)
	// stepCost returns about the nanoseconds that subMul takes an entry.
	stepCost() float64
}

// invert is Gauss–Jordan elimination on the rows of x, each with a row of the identity after it.
func (a *Algebra[T]) invert(ctx context.Context, x []T) ([]T, error) {
	r, ok := a.entries.(residues[T])
	if !ok {
		return nil, fmt.Errorf("%w: only a matrix under a modulus is inverted", ErrNoInverse)
	}
	n, rows := a.size, make([][]T, a.size)
	for i := range rows {
		rows[i] = a.zeros(2 * n)
		r.assign(rows[i][:n], x[i*n:][:n])
		rows[i][n+i] = r.constant(true)
	}
	for j := range n {
		scale, ok := pivot(r, rows[j:], j)
		if !ok {
			return nil, fmt.Errorf("%w: the matrix is singular", ErrNoInverse)
		}
		scaled := a.zeros(2 * n)
		r.subMul(scaled, rows[j], r.negative(scale))
		rows[j] = scaled
		for i, row := range rows {
			if i != j && !r.isZero(row[j]) {
				r.subMul(row[j:], scaled[j:], r.times(row[j], scaled[j]))
			}
		}
		if err := cores.Poll(ctx); err != nil {
			return nil, err
		}
	}
	var z []T
	for _, row := range rows {
		z = append(z, row[n:]...)
	}
	return z, nil
}

// pivot makes entry j of the first row a unit, and returns its inverse. Under a
// composite modulus no row may have one, though their greatest common divisor
// is, so it runs Euclid's algorithm on whole rows.
func pivot[T any](r residues[T], rows [][]T, j int) (inverse T, ok bool) {
	inverse, ok = r.inverse(rows[0][j])
	for i := 1; !ok && i < len(rows); i++ {
		for !r.isZero(rows[i][j]) {
			r.subMul(rows[0][j:], rows[i][j:], r.quotient(rows[0][j], rows[i][j]))
			rows[0], rows[i] = rows[i], rows[0]
		}
		inverse, ok = r.inverse(rows[0][j])
	}
	return inverse, ok
}
