package matrix

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
)

// A block of integers is a polynomial in 2^width whose coefficients are blocks of digits, its planes. Every digit
// has the sign of its entry. If the digits are short enough, the planes of a product are sums of exact products of doubles.

const (
	exactBits = 53 // a double holds every whole number of up to these bits

	// runLength is how many entries are converted at a time. It fills an odd number of
	// cache lines, so that the digits of one entry do not compete for places there.
	runLength = 120

	entryCost, digitCost = 8, 1.3 // of a conversion to digits or back
)

// A radix says how integers are written: as count digits of width bits, up to 63.
type radix struct{ count, width int }

func radixFor(bits, width int) radix { return radix{(bits + width - 1) / width, width} }

// A digit is a double, or a word in two's complement.
type digit interface{ float64 | uint64 }

// cut sets digits[first+i·step+d·stride] to digit d of x[i].
func cut[D digit](r radix, digits []D, first, step, stride int, x []*big.Int) {
	if r.count == 1 {
		for i, entry := range x {
			digits[first+i*step] = D(entry.Int64())
		}
		return
	}
	width, mask := uint(r.width), uint64(1)<<r.width-1
	for i, entry := range x {
		words, sign, at := entry.Bits(), int64(entry.Sign()), first+i*step
		var rest uint64 // the next bits, of which there are held
		var held uint
		for range r.count {
			digit := rest
			if held >= width {
				rest, held = rest>>(width&63), held-width
			} else {
				var next uint64
				if len(words) > 0 {
					next, words = uint64(words[0]), words[1:]
				}
				digit |= next << (held & 63)
				rest, held = next>>((width-held)&63), held+64-width
			}
			digits[at] = D(sign * int64(digit&mask))
			at += stride
		}
	}
}

// join sets z[i] to the number whose digit d is digits[i+d·stride]. A digit may have either sign and up
// to exactBits bits. Or all but the last may have up to the width, if none of those is negative.
func join[D digit](r radix, z []*big.Int, digits []D, stride int) {
	width, mask, n := uint(r.width), uint64(1)<<r.width-1, arith.Words(r.count*r.width+exactBits+2-r.width)
	makeRoom(z, n)
	for i, entry := range z {
		words, at := entry.Bits()[:n], 0
		var carry int64
		var word uint64 // its lowest filled bits are known
		var filled uint
		for range r.count - 1 {
			carry += int64(digits[i])
			digit := uint64(carry) & mask
			carry >>= width & 63
			word |= digit << (filled & 63)
			if filled += width; filled >= 64 {
				words[at], filled, at = big.Word(word), filled-64, at+1
				word = digit >> ((width - filled) & 63)
			}
			i += stride
		}
		// With its carry the last digit is below 2^54, so it ends in this word or the next.
		carry += int64(digits[i])
		if words[at] = big.Word(word | uint64(carry)<<(filled&63)); at+1 < n {
			words[at+1] = big.Word(carry >> (64 - filled))
		}
		setSigned(entry, words)
	}
}

// eachRun calls do for every run of n entries, each of which has the given cost.
func (w *worker) eachRun(n int, cost float64, do func(from, to int)) {
	w.each((n+runLength-1)/runLength, float64(n)*cost, func(i int) { do(i*runLength, min(i*runLength+runLength, n)) })
}

// eachPlane calls do for each of n products of doubles. It shares them among the cores if each is too small to share itself.
func (w *worker) eachPlane(n int, s shape, do func(i int)) {
	cost := planeCost(s)
	if cost >= 10*shareCost {
		for i := 0; i < n && w.poll() == nil; i++ {
			do(i)
		}
		return
	}
	w.each(n, float64(n)*cost, do)
}

// planeCost returns the cost of a product of doubles, whose last strip takes as long as a whole one.
func planeCost(s shape) float64 {
	return 40 + doubleCost()*shape{s.rows, s.depth + 4, (s.columns + 7) &^ 7}.terms()
}

// planeStride returns the room for a plane of n entries, an odd number of cache lines.
func planeStride(n int) int { return (n+7)&^7 | 8 }

// radixes returns those of x and y, and false if there are none for which every sum is exact. Either
// one factor stays whole, or both have digits of one width, and a sum takes up to four products of planes.
func (p *intProduct) radixes() (x, y radix, ok bool) {
	room := exactBits - sumBits(p.depth)
	x, y = radixFor(p.x.bits, (room-2)/2), radixFor(p.y.bits, (room-2)/2)
	ok = min(x.count, y.count) <= 4
	if short := min(p.x.bits, p.y.bits); short < room {
		whole, cut := radix{1, short}, radixFor(max(p.x.bits, p.y.bits), room-short)
		switch {
		case ok && cut.count > x.count*y.count:
		case p.x.bits == short:
			return whole, cut, true
		default:
			return cut, whole, true
		}
	}
	return x, y, ok
}

func (p *intProduct) planDigits() intPlan {
	rx, ry, ok := p.radixes()
	if !ok {
		return never
	}
	x, y, z := p.areas()
	a, b := float64(rx.count), float64(ry.count)
	doubles := a*x + b*y + (a+b-1)*z
	return intPlan{byDigits, 300 + a*b*planeCost(p.shape) + entryCost*(x+y+z) + digitCost*doubles, doubles}
}

func (p *intProduct) mulDigits(w *worker, z []*big.Int) {
	rx, ry, _ := p.radixes()
	rz, s := radix{rx.count + ry.count - 1, rx.width}, p.shape
	if rx.count == 1 {
		rz.width = ry.width
	}
	xStride, yStride, zStride := planeStride(len(p.x.entries)), planeStride(len(p.y.entries)), planeStride(len(z))
	buffer := borrow(rx.count*xStride + ry.count*yStride + rz.count*zStride)
	defer buffer.release()
	xs := grid{buffer.doubles, xStride}
	ys := grid{xs.from(rx.count, 0).data, yStride}
	zs := grid{ys.from(ry.count, 0).data, zStride}

	toPlanes := func(planes grid, x []*big.Int, r radix) {
		w.eachRun(len(x), entryCost+digitCost*float64(r.count), func(from, to int) { cut(r, planes.data, from, 1, planes.stride, x[from:to]) })
	}
	if toPlanes(xs, p.x.entries, rx); p.isSquare() && rx.count == ry.count {
		ys = xs
	} else {
		toPlanes(ys, p.y.entries, ry)
	}
	mulPlanes(w, zs, xs, ys, rx.count, ry.count, s)
	w.eachRun(len(z), entryCost+digitCost*float64(rz.count), func(from, to int) { join(rz, z[from:to], zs.data[from:], zs.stride) })
}

// mulPlanes multiplies polynomials whose coefficients are the rows of x and y, which have xCount and yCount.
func mulPlanes(w *worker, z, x, y grid, xCount, yCount int, s shape) {
	w.eachPlane(xCount+yCount-1, s, func(k int) {
		first := max(0, k-yCount+1)
		for i := first; i <= min(k, xCount-1); i++ {
			mulDoubles(w, z.plane(k, s.columns), x.plane(i, s.depth), y.plane(k-i, s.columns), s, i > first)
		}
	})
}

// plane returns row i of g as a block with the given columns.
func (g grid) plane(i, columns int) grid { return grid{g.row(i, g.stride), columns} }
