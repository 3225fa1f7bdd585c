package recurrence

import (
	"errors"
	"fmt"

	"github.com/binpow/binpow/matrix"
)

// MaxCompanionOrder is the highest order that the method [Companion] takes. Its
// memory grows as the square of the order, and its time as the cube.
const MaxCompanionOrder = 1000

// companion raises the matrix that takes the column a(i) … a(i+d-1) to a(i+1) … a(i+d).
func (s sequence[T]) companion(j job) (z T, err error) {
	d := len(s.init)
	entries := zeros(s.ring, d*d)
	for i := range d - 1 {
		entries[i*d+i+1] = s.q[0] // 1
	}
	copy(entries[(d-1)*d:], reversed(s.coeffs()))
	x, err := matrix.View(entries, d, d)
	if err != nil {
		return z, err
	}
	algebra, err := s.matrices(d)
	if err != nil {
		return z, err
	}
	column, err := algebra.PowVectorContext(j.ctx, x, j.past(d-1), s.init, j.progress)
	if errors.Is(err, matrix.ErrTooLarge) {
		return z, fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	if err != nil {
		return z, err
	}
	return column[d-1], nil
}
