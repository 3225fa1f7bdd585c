package matrix

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
)

// A Weight is the length of an edge or of a path: a number from -MaxWeight to
// MaxWeight, or one of the two marks below.
type Weight int64

const (
	// MaxWeight is the largest weight.
	MaxWeight Weight = math.MaxInt64 - 2
	// NoPath is +∞ in [MinPlus], and -∞ in [MaxPlus].
	NoPath Weight = math.MaxInt64
	// Overflow stands for a weight that is out of range. [Algebra.Mul], which has no
	// error to return, puts it in each entry that it cannot be sure of.
	Overflow Weight = math.MinInt64
)

// String returns the number, "inf" or "overflow".
func (w Weight) String() string {
	switch w {
	case NoPath:
		return "inf"
	case Overflow:
		return "overflow"
	}
	return strconv.FormatInt(int64(w), 10)
}

// MinPlus returns the matrices of weights, with min for addition and + for
// multiplication. If x holds the edges of a graph, x^n holds its lightest walks
// of exactly n edges. With a diagonal of 0 that becomes at most n.
//
// A power gives [ErrOverflow] only if x has, or the result would have, a weight
// out of range.
func MinPlus(size int) *Algebra[Weight] { return newAlgebra(size, tropical{1}) }

// MaxPlus is [MinPlus] for the heaviest walks.
func MaxPlus(size int) *Algebra[Weight] { return newAlgebra(size, tropical{-1}) }

// tropical finds the least of the sums times its sign.
type tropical struct{ sign Weight }

func (tropical) constant(one bool) Weight {
	if one {
		return 0
	}
	return NoPath
}

func (w Weight) overflows() bool { return w != NoPath && (w > MaxWeight || w < -MaxWeight) }

func (tropical) zeros(n int) []Weight { return slices.Repeat([]Weight{NoPath}, n) }

func (tropical) isNormal(x []Weight) bool { return !slices.ContainsFunc(x, Weight.overflows) }

func (tropical) assign(z, x []Weight) {
	for i, w := range x {
		if z[i] = w; w.overflows() {
			z[i] = Overflow
		}
	}
}

func (tropical) bytes() (entry, scratch float64) { return 8, 8 }

func (tropical) cost(s shape) float64 {
	return 0.5*s.terms() + 3*float64(s.depth)*float64(s.rows+s.columns)
}

// Two light weights have a sum that is below half of far in size, and so is told from any sum with far in it.
const maxLight, far = 1<<59 - 1, 1 << 61

func isHeavy(w Weight) bool { return w != NoPath && (w > maxLight || w < -maxLight) }

func (t tropical) mul(w *worker, z, x, y []Weight, s shape) {
	// For one column, to convert x would cost as much as the product.
	if s.columns == 1 || slices.ContainsFunc(x, isHeavy) || slices.ContainsFunc(y, isHeavy) {
		t.mulHeavy(w, z, x, y, s)
		return
	}
	// With far for no path, and the signs applied, a term is one sum and one comparison.
	scratch := w.words(len(x) + len(y))
	rows, columns := scratch[:len(x)], scratch[len(x):]
	plain := func(weight Weight) uint64 {
		if weight == NoPath {
			return far
		}
		return uint64(weight * t.sign)
	}
	for i, weight := range x {
		rows[i] = plain(weight)
	}
	for k := range s.depth {
		for j, weight := range y[k*s.columns:][:s.columns] {
			columns[j*s.depth+k] = plain(weight)
		}
	}
	w.each(s.rows, t.cost(s), func(i int) {
		row, sums := rows[i*s.depth:][:s.depth], z[i*s.columns:][:s.columns]
		// A row of a sparse graph is quicker by its few edges.
		if edges := s.depth - count(row, far); edges < s.depth/6 {
			t.mulHeavy(w, sums, x[i*s.depth:][:s.depth], y, shape{1, s.depth, s.columns})
			return
		}
		for j := range sums {
			sum := leastSum(row, columns[j*s.depth:][:s.depth])
			if sums[j] = Weight(sum) * t.sign; sum >= far/2 {
				sums[j] = NoPath
			}
		}
	})
}

func count(x []uint64, value uint64) (n int) {
	for _, entry := range x {
		if entry == value {
			n++
		}
	}
	return n
}

// leastSum returns the least of far and each x[i] + y[i], in two's complement.
func leastSum(x, y []uint64) int64 {
	a, b := int64(far), int64(far)
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a = min(a, min(int64(x[0]+y[0]), int64(x[1]+y[1])))
		b = min(b, min(int64(x[2]+y[2]), int64(x[3]+y[3])))
	}
	for i, entry := range x {
		a = min(a, int64(entry+y[i]))
	}
	return min(a, b)
}

// mulHeavy takes any weights.
func (t tropical) mulHeavy(w *worker, z, x, y []Weight, s shape) {
	const tooHeavy = MaxWeight + 1 // which still loses to any sum in range
	w.each(s.rows, t.cost(s), func(i int) {
		least := z[i*s.columns:][:s.columns]
		for j := range least {
			least[j] = NoPath
		}
		for k, a := range x[i*s.depth:][:s.depth] {
			if a == NoPath {
				continue
			}
			a *= t.sign // which leaves Overflow as it is
			for j, b := range y[k*s.columns:][:len(least)] {
				if b == NoPath {
					continue
				}
				b *= t.sign
				sum := a + b
				if wrapped := (sum^a)&(sum^b) < 0; a == Overflow || b == Overflow || wrapped && a < 0 {
					sum = Overflow
				} else if wrapped {
					sum = tooHeavy
				}
				least[j] = min(least[j], sum, tooHeavy)
			}
		}
		for j, sum := range least {
			if sum == tooHeavy || sum < -MaxWeight {
				least[j] = Overflow
			} else if sum != NoPath {
				least[j] = sum * t.sign
			}
		}
	})
}

// check repeats a power that overflowed in integers of any length, because a path
// may be out of range half way and not at its end, or not be part of a best one.
func (t tropical) check(p *power[Weight], z []Weight) ([]Weight, error) {
	if slices.Contains(p.x, Overflow) || slices.Contains(p.v, Overflow) {
		return nil, fmt.Errorf("%w: one that was given is out of range", ErrOverflow)
	}
	if !slices.Contains(z, Overflow) {
		return z, nil
	}
	long := newAlgebra(p.size, longWeights{})
	if err := long.reserve(p.ctx, 1, 0); err != nil {
		return nil, err
	}
	widen := func(x []Weight) (wide []*big.Int) {
		for _, w := range x {
			if wide = append(wide, nil); w != NoPath {
				wide[len(wide)-1] = big.NewInt(int64(w * t.sign))
			}
		}
		return wide
	}
	again := power[*big.Int]{
		Algebra: long, worker: worker{ctx: p.ctx},
		x: widen(p.x), v: widen(p.v), n: p.n, progress: p.progress,
	}
	wide, err := again.run()
	if err != nil {
		return nil, err
	}
	for i, w := range wide {
		switch {
		case w == nil:
			z[i] = NoPath
		case w.CmpAbs(big.NewInt(int64(MaxWeight))) > 0:
			return nil, fmt.Errorf("%w, in row %d of the result", ErrOverflow, i/(len(z)/p.size)+1)
		default:
			z[i] = Weight(w.Int64()) * t.sign
		}
	}
	return z, nil
}

// longWeights is min and + on integers that are never changed, with nil for no path.
type longWeights struct{}

func (longWeights) constant(one bool) *big.Int {
	if one {
		return new(big.Int)
	}
	return nil
}

func (longWeights) bytes() (entry, scratch float64) { return 90, 0 }

func (longWeights) zeros(n int) []*big.Int   { return make([]*big.Int, n) }
func (longWeights) isNormal([]*big.Int) bool { return true }
func (longWeights) assign(z, x []*big.Int)   { copy(z, x) }
func (longWeights) cost(s shape) float64     { return 20 * s.terms() }

func (l longWeights) mul(w *worker, z, x, y []*big.Int, s shape) {
	w.each(len(z), l.cost(s), func(at int) {
		var least *big.Int
		sum := new(big.Int)
		for k, a := range x[at/s.columns*s.depth:][:s.depth] {
			if b := y[k*s.columns+at%s.columns]; a != nil && b != nil {
				if sum.Add(a, b); least == nil || sum.Cmp(least) < 0 {
					least, sum = sum, new(big.Int)
				}
			}
		}
		z[at] = least
	})
}
