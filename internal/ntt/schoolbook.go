package ntt

import (
	"math"

	"github.com/binpow/binpow/internal/oneword"
)

// A Schoolbook multiplies polynomials mod m a coefficient at a time, with one reduction for each. It is immutable.
type Schoolbook struct {
	oneword.Reducer
	narrow uint64 // how many products can be summed in one word
	kernel schoolbookKernel
}

// NewSchoolbook returns the Schoolbook for m ≥ 1.
func NewSchoolbook(m uint64) Schoolbook {
	s := Schoolbook{Reducer: oneword.NewReducer(m), kernel: newSchoolbookKernel(m)}
	if m <= math.MaxUint32 {
		s.narrow = math.MaxUint64 / (m * m)
	}
	return s
}

// Margin is the number of words that the kernels may read on each side of a [Factor], or overwrite after a result.
const Margin = 16

// A Factor is a polynomial in the form that a Schoolbook multiplies by, with a Margin of zeros on each side.
type Factor struct {
	words  []uint64
	length int
}

// Prepare returns y as a Factor. It lives in the room, which must be two Margins longer.
func (s *Schoolbook) Prepare(room, y []uint64) Factor {
	room = room[:len(y)+2*Margin]
	*(*[Margin]uint64)(room) = [Margin]uint64{}
	used := s.kernel.convert(room[Margin:], y)
	*(*[Margin]uint64)(room[Margin+used:]) = [Margin]uint64{}
	return Factor{room, len(y)}
}

// Product sets z to the coefficients of x·y from the given one up, which may be -1. None of the three is empty, x or y
// has under 2^10 coefficients, and z has room for a Margin that overlaps neither.
func (s *Schoolbook) Product(z, x []uint64, y Factor, first int) { s.convolve(z, x, y, first, 0) }

// AddProduct adds to z the first coefficients of x·y. Its conditions are those of Product.
func (s *Schoolbook) AddProduct(z, x []uint64, y Factor) { s.convolve(z, x, y, 0, math.MaxUint64) }

// convolveGo sets each coefficient of z to that of Product, plus its own bits under the mask keep. It takes y from the top down.
func (s *Schoolbook) convolveGo(z, x, backward []uint64, first int, keep uint64) {
	for k, old := range z {
		from, to := max(first+k+1-len(backward), 0), min(first+k+1, len(x))
		if z[k] = old & keep; from < to {
			z[k] = s.Add(z[k], s.Dot(x[from:to], backward[len(backward)-1-first-k+from:]))
		}
	}
}

// Dot is [oneword.Reducer.Dot], but quicker if the sum fits in one word.
func (s *Schoolbook) Dot(x, y []uint64) uint64 {
	if uint64(len(x)) > s.narrow {
		return s.Reducer.Dot(x, y)
	}
	var sum uint64
	for i, c := range y[:len(x)] {
		sum += x[i] * c
	}
	return s.Word(sum)
}
