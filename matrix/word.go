package matrix

import (
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/oneword"
)

// Mod64 returns the matrices with entries mod m, which may be prime or not.
// Entries need not be reduced; mod64.Reduce takes a negative one. It returns
// [ErrZeroModulus] if m is 0.
func Mod64(size int, m uint64) (*Algebra[uint64], error) {
	if m == 0 {
		return nil, ErrZeroModulus
	}
	return newAlgebra(size, &words{oneword.NewReducer(m), kernelFor(m)}), nil
}

// words is the integers mod one word.
type words struct {
	oneword.Reducer
	kernel *kernel // or nil
}

func (r *words) constant(one bool) uint64 {
	if one {
		return r.Word(1)
	}
	return 0
}

func (r *words) zeros(n int) []uint64 { return make([]uint64, n) }

func (r *words) isNormal(x []uint64) bool { return len(x) == 0 || slices.Max(x) < r.M }

func (r *words) assign(z, x []uint64) {
	for i, w := range x {
		z[i] = r.Word(w)
	}
}

func (r *words) isZero(x uint64) bool            { return x == 0 }
func (r *words) negative(x uint64) uint64        { return r.Sub(0, x) }
func (r *words) times(x, y uint64) uint64        { return r.Mul(x, y) }
func (r *words) inverse(x uint64) (uint64, bool) { return oneword.Inverse(x, r.M) }
func (r *words) quotient(x, y uint64) uint64     { return x / y }
func (r *words) subMul(z, x []uint64, c uint64)  { r.SubMul(z, x, c) }
func (r *words) stepCost() float64               { return 2.5 }

func (r *words) sub(z, x []uint64) {
	for i, w := range x {
		z[i] = r.Sub(z[i], w)
	}
}

func (r *words) bytes() (entry, scratch float64) {
	if r.kernel == nil {
		return 8, 8
	}
	return 8, 8 * float64(r.kernel.limbs)
}

// tiled reports whether the shape fills enough of the kernel's tiles.
func (r *words) tiled(s shape) bool {
	side := min(s.rows, s.depth, s.columns)
	return r.kernel != nil && side >= max(4, r.kernel.minSide)
}

func (r *words) cost(s shape) float64 {
	entries := float64(s.rows) * float64(s.columns)
	if r.tiled(s) {
		return r.kernel.cost*s.terms() + 4*entries*float64(r.kernel.limbs*r.kernel.limbs)
	}
	return min(dotsCost(s), r.digitsCost(s))
}

func dotsCost(s shape) float64 { return s.terms() + 5*float64(s.rows)*float64(s.columns) }

func (r *words) mul(w *worker, z, x, y []uint64, s shape) {
	small := s.rows <= tileSize && s.depth == s.rows && s.columns == s.rows
	switch tiled := r.tiled(s); {
	case small && s.rows == 2 && r.M <= maxSumOfTwo:
		z, x, y := (*[4]uint64)(z), (*[4]uint64)(x), (*[4]uint64)(y)
		z[0], z[1] = r.sumOfTwo(x[0], y[0], x[1], y[2]), r.sumOfTwo(x[0], y[1], x[1], y[3])
		z[2], z[3] = r.sumOfTwo(x[2], y[0], x[3], y[2]), r.sumOfTwo(x[2], y[1], x[3], y[3])
	case small && s.rows == 4 && r.M <= maxSumOfFour:
		r.mulFour((*[16]uint64)(z), (*[16]uint64)(x), (*[16]uint64)(y))
	case small && tiled:
		r.mulOneTile(w, z, x, y, s.rows)
	case small:
		r.mulSmall(z, x, y, s.rows)
	case tiled:
		r.mulTiles(w, z, x, y, s)
	case r.digitsCost(s) < dotsCost(s) && w.hasRoom(float64(r.digitsRoom(s))):
		r.mulDigits(w, z, x, y, s)
	default:
		r.mulDots(w, z, x, y, s)
	}
}

const (
	maxSumOfTwo  = 1 << 63 // the largest modulus that is above the high word of a sum of two products
	maxSumOfFour = 1 << 31 // one for which a sum of four fits in a word
	maxShortSum  = 1 << 30 // one for which a sum of eight fits in a word
)

// sumOfTwo returns a·b + c·d mod m, for m ≤ maxSumOfTwo.
func (r *words) sumOfTwo(a, b, c, d uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	h, l := bits.Mul64(c, d)
	lo, carry := bits.Add64(lo, l, 0)
	if hi += h + carry; hi == 0 {
		return r.Word(lo)
	}
	return r.Wide(hi, lo)
}

// mulFour is the product of four rows, which would leave most of a tile empty.
func (r *words) mulFour(z, x, y *[16]uint64) {
	for i := 0; i <= 12; i += 4 {
		a, b, c, d := x[i], x[i+1], x[i+2], x[i+3]
		z[i] = r.Word(a*y[0] + b*y[4] + c*y[8] + d*y[12])
		z[i+1] = r.Word(a*y[1] + b*y[5] + c*y[9] + d*y[13])
		z[i+2] = r.Word(a*y[2] + b*y[6] + c*y[10] + d*y[14])
		z[i+3] = r.Word(a*y[3] + b*y[7] + c*y[11] + d*y[15])
	}
}

// mulSmall is mulDots for square blocks of up to eight rows, where it reads the columns in place.
func (r *words) mulSmall(z, x, y []uint64, n int) {
	for ; len(z) > 0; z, x = z[n:], x[n:] {
		row := x[:n]
		for j := range z[:n] {
			var top, hi, lo, carry uint64
			at := j
			if r.M <= maxShortSum {
				for _, entry := range row {
					lo, at = lo+entry*y[at], at+n
				}
				z[j] = r.Word(lo)
				continue
			}
			for _, entry := range row {
				h, l := bits.Mul64(entry, y[at])
				lo, carry = bits.Add64(lo, l, 0)
				hi, carry = bits.Add64(hi, h, carry)
				top, at = top+carry, at+n
			}
			if top == 0 && hi < r.M {
				z[j] = r.Wide(hi, lo)
			} else {
				z[j] = r.Triple(top, hi, lo)
			}
		}
	}
}

// mulDots is the portable product, and the twin of the kernels.
func (r *words) mulDots(w *worker, z, x, y []uint64, s shape) {
	columns := w.words(len(y))
	for k := range s.depth {
		for j, entry := range y[k*s.columns:][:s.columns] {
			columns[j*s.depth+k] = entry
		}
	}
	if cost := dotsCost(s); cost >= 2*shareCost {
		w.each(s.rows, cost, func(i int) { r.dotRow(z, x, columns, s, i) })
		return
	}
	for i := range s.rows {
		r.dotRow(z, x, columns, s, i)
	}
}

func (r *words) dotRow(z, x, columns []uint64, s shape, i int) {
	z, x = z[i*s.columns:][:s.columns], x[i*s.depth:][:s.depth]
	for j := range z {
		if r.M <= maxSumOfFour {
			z[j] = r.shortDot(x, columns[j*s.depth:])
		} else {
			z[j] = r.Dot(x, columns[j*s.depth:])
		}
	}
}

// shortDot is Dot for m ≤ maxSumOfFour, where only every fourth term can carry.
func (r *words) shortDot(x, y []uint64) uint64 {
	var hi, lo, carry uint64
	for y = y[:len(x)]; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		lo, carry = bits.Add64(lo, x[0]*y[0]+x[1]*y[1]+x[2]*y[2]+x[3]*y[3], 0)
		hi += carry
	}
	for i, entry := range x {
		lo, carry = bits.Add64(lo, entry*y[i], 0)
		hi += carry
	}
	return r.Triple(0, hi, lo)
}
