package matrix

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
	// sub sets z -= x.
	sub(z, x []T)
	// subMul sets z -= c·x. c is not an entry of z.
	subMul(z, x []T, c T)
	// stepCost returns about the nanoseconds that subMul takes an entry.
	stepCost() float64
}

// An invertible semiring has its own way to invert a matrix.
type invertible[T any] interface {
	invert(w *worker, x []T, size int) ([]T, error)
}

var errSingular = fmt.Errorf("%w: the matrix is singular", ErrNoInverse)

func (a *Algebra[T]) invert(ctx context.Context, x []T) ([]T, error) {
	switch r := a.entries.(type) {
	case invertible[T]:
		return r.invert(&worker{ctx: ctx}, x, a.size)
	case residues[T]:
		return a.invertResidues(ctx, r, x)
	}
	return nil, fmt.Errorf("%w: these entries cannot be subtracted", ErrNoInverse)
}

// beside returns the rows of x, each with a row of the identity after it. Gauss–Jordan
// elimination turns their left halves into the identity, and the right into the inverse.
func (a *Algebra[T]) beside(x []T) [][]T {
	n, rows := a.size, make([][]T, a.size)
	for i := range rows {
		rows[i] = a.zeros(2 * n)
		a.entries.assign(rows[i][:n], x[i*n:][:n])
		rows[i][n+i] = a.entries.constant(true)
	}
	return rows
}

func rightHalves[T any](rows [][]T) []T {
	z := make([]T, 0, len(rows)*len(rows))
	for _, row := range rows {
		z = append(z, row[len(rows):]...)
	}
	return z
}

func (f floats) invert(w *worker, x []float64, n int) ([]float64, error) {
	if hasEqualRows(x, n) { // which rounding would hide
		return nil, errSingular
	}
	z := slices.Clone(x)
	_, err := invertInPlace(w, f, z, n, f.zeros)
	return z, err
}

func hasEqualRows(x []float64, n int) bool {
	rows := make([][]float64, 0, 16)
	for i := range n {
		rows = append(rows, x[i*n:][:n])
	}
	slices.SortFunc(rows, slices.Compare)
	return len(slices.CompactFunc(rows, slices.Equal)) < n
}

func (a *Algebra[T]) invertResidues(ctx context.Context, r residues[T], x []T) ([]T, error) {
	z, ops := a.clone(x), &residueRows[T]{r, a.zeros(a.size), a.zeros((a.size + 1) / 2 * a.size)}
	// Mod 1, where 0 is a unit, it would seem singular.
	if _, err := invertInPlace(&worker{ctx: ctx}, ops, z, a.size, a.zeros); !errors.Is(err, errNoUnit) && !r.isZero(r.constant(true)) {
		return z, err
	}
	return a.invertByEuclid(ctx, r, x)
}

// invertByEuclid takes any modulus, a row at a time.
func (a *Algebra[T]) invertByEuclid(ctx context.Context, r residues[T], x []T) ([]T, error) {
	n, rows := a.size, a.beside(x)
	for j := range n {
		scale, ok := pivot(r, rows[j:], j)
		if !ok {
			return nil, errSingular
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
	return rightHalves(rows), nil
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
