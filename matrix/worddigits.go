package matrix

import (
	"math"
	"math/bits"
)

// Mod a word that no kernel of tiles takes, a large product is quickest in planes of digits, as one of integers is.

const (
	wordDigitBits = 22
	maxWordDigits = 3
	// wordDepth keeps a sum exact, though it has that many terms from each of three products of planes.
	wordDepth = 1 << (exactBits - 2*wordDigitBits) / maxWordDigits
)

func (r *words) digits() int { return radixFor(bits.Len64(r.M), wordDigitBits).count }

// digitsCost returns the cost of mulDigits, or infinity for a shape that is too thin for it.
func (r *words) digitsCost(s shape) float64 {
	if min(s.rows, s.depth, s.columns) < 16 {
		return math.Inf(1)
	}
	n, parts := float64(r.digits()), float64(1+(s.depth-1)/wordDepth)
	return n*n*planeCost(s) + 1.5*n*float64(s.depth)*float64(s.rows+s.columns) + 15*parts*float64(s.rows)*float64(s.columns)
}

// digitsRoom returns the doubles that mulDigits takes.
func (r *words) digitsRoom(s shape) int {
	depth, n := min(s.depth, wordDepth), r.digits()
	return n*planeStride(s.rows*depth) + n*planeStride(depth*s.columns) + (2*n-1)*planeStride(s.rows*s.columns)
}

func (r *words) mulDigits(w *worker, z, x, y []uint64, s shape) {
	buffer, n, most := borrow(r.digitsRoom(s)), r.digits(), min(s.depth, wordDepth)
	defer buffer.release()
	xs := grid{buffer.doubles, planeStride(s.rows * most)}
	ys := grid{xs.from(n, 0).data, planeStride(most * s.columns)}
	zs := grid{ys.from(n, 0).data, planeStride(len(z))}
	weights := []uint64{r.Word(1)}
	for len(weights) < 2*n-1 {
		weights = append(weights, r.Mul(weights[len(weights)-1], 1<<wordDigitBits))
	}
	cutWords := func(planes grid, x []uint64) {
		for d := range n {
			plane := planes.row(d, len(x))
			for i, entry := range x {
				plane[i] = float64(int32(entry >> (d * wordDigitBits & 63) & (1<<wordDigitBits - 1)))
			}
		}
	}
	clear(z)
	for k := 0; k < s.depth && w.poll() == nil; k += most {
		part := shape{s.rows, min(most, s.depth-k), s.columns}
		for i := range s.rows {
			cutWords(xs.from(0, i*part.depth), x[i*s.depth+k:][:part.depth])
		}
		cutWords(ys, y[k*s.columns:][:part.depth*s.columns])
		mulPlanes(w, zs, xs, ys, n, n, part)
		w.eachRun(len(z), 15, func(from, to int) {
			var sums [2*maxWordDigits - 1]uint64
			for at := from; at < to; at++ {
				for d := range weights {
					sums[d] = uint64(int64(zs.data[d*zs.stride+at]))
				}
				z[at] = r.Add(z[at], r.Dot(weights, sums[:]))
			}
		})
	}
}
