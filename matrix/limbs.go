package matrix

import (
	"math/big"
	"math/bits"
	"slices"
)

// A small product of entries of a few words is quickest in signed digits of nearly a word, its limbs. A row of x
// has its limbs from the lowest up, and a column of y from the highest down, each for the whole depth. So all the
// terms of one limb of an entry of the product are side by side in both, and are summed in one loop.

// limbs returns the radixes of x, y and the product, in which every such sum is below 2^126.
// That holds only if one of the first two has at most maxLimbs.
func (p *intProduct) limbs() (x, y, z radix) {
	width := (126 - sumBits(maxLimbs) - sumBits(p.depth)) / 2
	if max(p.x.bits, p.y.bits) <= 63 && p.bits() <= 126 {
		width = 63
	}
	x, y = radixFor(p.x.bits, width), radixFor(p.y.bits, width)
	// join takes a last digit of no more than exactBits.
	return x, y, radix{max(x.count+y.count-1, radixFor(p.bits()-exactBits, width).count+1), width}
}

const maxLimbs = 8

func (p *intProduct) planLimbs() intPlan {
	rx, ry, rz := p.limbs()
	if min(rx.count, ry.count) > maxLimbs {
		return never
	}
	x, y, z := p.areas()
	a, b, c := float64(rx.count), float64(ry.count), float64(rz.count)
	limbs := a*x + b*y + c*z
	return intPlan{byLimbs, a*b*p.terms() + entryCost*(x/2+y/2+z) + digitCost*limbs + 3*c*z, limbs}
}

func (p *intProduct) mulLimbs(w *worker, z []*big.Int, cost float64) {
	rx, ry, rz := p.limbs()
	s, xLen, yLen := p.shape, rx.count*len(p.x.entries), ry.count*len(p.y.entries)
	a, n := accumulators.Get().(*accumulator), xLen+yLen+rz.count*len(z)
	defer a.release()
	a.limbs = slices.Grow(a.limbs[:0], n)
	scratch := a.limbs[:n]
	l := limbProduct{scratch[:xLen], scratch[xLen:][:yLen], scratch[xLen+yLen:], rx.count, ry.count, rz, s}
	for i := range s.rows {
		cut(rx, l.x, i*rx.count*s.depth, 1, s.depth, p.x.entries[i*s.depth:][:s.depth])
	}
	for k := range s.depth {
		cut(ry, l.y, (ry.count-1)*s.depth+k, ry.count*s.depth, -s.depth, p.y.entries[k*s.columns:][:s.columns])
	}
	if cost < 2*shareCost {
		l.setRows(z, 0, s.rows)
		return
	}
	shared := l
	w.each(s.rows, cost, func(i int) { shared.setRows(z, i, i+1) })
}

// A limbProduct has the limbs of a product and of its factors, in two's complement.
type limbProduct struct {
	x, y, z        []uint64
	xCount, yCount int
	radix
	shape
}

// setRows sets the rows of z from top to just before bottom.
func (l *limbProduct) setRows(z []*big.Int, top, bottom int) {
	z = z[top*l.columns : bottom*l.columns]
	limbs, width := l.z[top*l.columns*l.count:][:len(z)*l.count], uint(l.width)&63
	at := 0
	for i := top; i < bottom; i++ {
		row := l.x[i*l.xCount*l.depth:][:l.xCount*l.depth]
		for j := range l.columns {
			column := l.y[j*l.yCount*l.depth:][:l.yCount*l.depth]
			var hi, lo uint64
			for c := range l.count {
				if skip := (c - l.yCount + 1) * l.depth; skip <= 0 {
					hi, lo = addSignedDot(hi, lo, row, column[-skip:])
				} else if skip < len(row) {
					hi, lo = addSignedDot(hi, lo, row[skip:], column)
				}
				if limbs[at+c*len(z)] = lo; c < l.count-1 {
					limbs[at+c*len(z)] &= 1<<width - 1
					hi, lo = uint64(int64(hi)>>width), lo>>width|hi<<(-width&63)
				}
			}
			at++
		}
	}
	join(l.radix, z, limbs, len(z))
}

// addSignedDot adds to hi:lo the sum of x[i]·y[i], as far as both go.
func addSignedDot(hi, lo uint64, x, y []uint64) (_, _ uint64) {
	for i := range min(len(x), len(y)) {
		a, b := x[i], y[i]
		h, l := bits.Mul64(a, b)
		h -= a&uint64(int64(b)>>63) + b&uint64(int64(a)>>63) // a negative factor was read as 2^64 too much
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
	}
	return hi, lo
}
