package matrix

import (
	"errors"
	"math"
)

// Gauss–Jordan elimination inverts a matrix in place: a column that it clears gets one of the inverse.
// Here it takes the rows by halves, so that nearly all of its work is in products of blocks.
//
// Quintana, Quintana, Sun and van de Geijn, "A note on parallel matrix inversion", 2001.

// rowOperations is what that needs of a kind of entry.
type rowOperations[T any] interface {
	// normalize picks a pivot in row[j:], divides the row by it, and puts its inverse in its place, which it returns.
	normalize(row []T, j int) (at int, err error)
	// take sets z = x, and then x = 0.
	take(z, x []T)
	// subProduct takes x·y from z. It may change x.
	subProduct(w *worker, z, x, y []T, s shape)
}

// errNoUnit reports a row of residues in which none has an inverse, though not all are 0.
var errNoUnit = errors.New("matrix: no pivot is a unit")

type elimination[T any] struct {
	rowOperations[T]
	w       *worker
	x       []T
	n       int
	factors []T   // room for a quarter of x
	pivots  []int // row j had its pivot in this column, which then changed places with column j
}

// invertInPlace inverts x, which has n rows, and reports whether an odd number of columns changed places.
// Unless it fails, the determinant is the product of the pivots, with that sign.
func invertInPlace[T any](w *worker, ops rowOperations[T], x []T, n int, zeros func(int) []T) (odd bool, err error) {
	e := elimination[T]{ops, w, x, n, zeros(n * n / 4), make([]int, n)}
	if n > 0 {
		err = e.eliminate(0, n)
	}
	for j := n - 1; j >= 0 && err == nil; j-- {
		if at := e.pivots[j]; at != j {
			odd = !odd
			for k := range n {
				x[j*n+k], x[at*n+k] = x[at*n+k], x[j*n+k]
			}
		}
	}
	return odd, err
}

// eliminate takes the pivots of the rows from top to just before bottom, and clears their columns in those rows.
func (e *elimination[T]) eliminate(top, bottom int) error {
	if bottom-top == 1 {
		at, err := e.normalize(e.x[top*e.n:][:e.n], top)
		if e.pivots[top] = at; err == nil && at != top {
			for i := 0; i < len(e.x); i += e.n {
				e.x[i+top], e.x[i+at] = e.x[i+at], e.x[i+top]
			}
		}
		return err
	}
	middle := (top + bottom) / 2
	if err := e.eliminate(top, middle); err != nil {
		return err
	}
	if err := e.clear(middle, bottom, top, middle); err != nil {
		return err
	}
	if err := e.eliminate(middle, bottom); err != nil {
		return err
	}
	return e.clear(top, middle, middle, bottom)
}

// clear clears the columns from left to just before right in the rows from top to just before bottom.
// If it fails, those rows are half done.
func (e *elimination[T]) clear(top, bottom, left, right int) error {
	s := shape{bottom - top, right - left, e.n}
	for i := range s.rows {
		e.take(e.factors[i*s.depth:][:s.depth], e.x[(top+i)*e.n+left:][:s.depth])
	}
	e.subProduct(e.w, e.x[top*e.n:bottom*e.n], e.factors[:s.rows*s.depth], e.x[left*e.n:right*e.n], s)
	return e.w.poll()
}

// minProductDepth is the depth from which a product of blocks beats a sum of rows.
const minProductDepth = 4

// normalize takes the largest entry.
func (floats) normalize(row []float64, j int) (at int, err error) {
	at = j
	for k := j + 1; k < len(row); k++ {
		if math.Abs(row[k]) > math.Abs(row[at]) {
			at = k
		}
	}
	pivot := row[at]
	if pivot == 0 {
		return 0, errSingular
	}
	row[at] = 1
	for k := range row {
		row[k] /= pivot
	}
	return at, nil
}

func (floats) take(z, x []float64) {
	for i := range x {
		z[i], x[i] = x[i], 0
	}
}

func negate(x []float64) {
	for i := range x {
		x[i] = -x[i]
	}
}

// subProduct rounds each term of a short sum. In a small singular matrix those then most often cancel exactly.
func (floats) subProduct(w *worker, z, x, y []float64, s shape) {
	if s.depth >= minProductDepth {
		negate(x)
		mulDoubles(w, grid{z, s.columns}, grid{x, s.depth}, grid{y, s.columns}, s, true)
		return
	}
	for i := range s.rows {
		sums := z[i*s.columns:][:s.columns]
		for k, c := range x[i*s.depth:][:s.depth] {
			for j, entry := range y[k*s.columns:][:len(sums)] {
				sums[j] -= float64(c * entry)
			}
		}
	}
}

// residueRows is the row operations of residues, with room for their results.
type residueRows[T any] struct {
	residues[T]
	zero, spare []T // a row, and half of the matrix
}

func (r *residueRows[T]) normalize(row []T, j int) (int, error) {
	err := errSingular
	for at := j; at < len(row); at++ {
		if r.isZero(row[at]) {
			continue
		}
		inverse, ok := r.inverse(row[at])
		if err = errNoUnit; ok {
			old := r.spare[:len(row)]
			row[at] = r.constant(true)
			r.assign(old, row)
			r.assign(row, r.zero)
			r.subMul(row, old, r.negative(inverse))
			return at, nil
		}
	}
	return 0, err
}

func (r *residueRows[T]) take(z, x []T) {
	r.assign(z, x)
	r.assign(x, r.zero[:len(x)])
}

func (r *residueRows[T]) subProduct(w *worker, z, x, y []T, s shape) {
	var steps float64 // that a sum of rows would take
	for _, c := range x {
		if !r.isZero(c) {
			steps += float64(s.columns)
		}
	}
	if s.depth >= minProductDepth && steps*r.stepCost() > r.cost(s) {
		r.mul(w, r.spare[:len(z)], x, y, s)
		r.sub(z, r.spare[:len(z)])
		return
	}
	for at, c := range x {
		if !r.isZero(c) {
			r.subMul(z[at/s.depth*s.columns:][:s.columns], y[at%s.depth*s.columns:][:s.columns], c)
		}
	}
}
