package interval

import (
	"context"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/ntt"
)

// matrixPow returns x^n·v, or x^n if v is nil, for n > 0. Both have size rows, laid end to end, and
// x is square. After each bit of n it calls progress, unless that is nil. It fails only with ctx.Err().
func (a Arithmetic) matrixPow(ctx context.Context, x []Interval, size int, n *big.Int, v []Interval, progress func(done, total uint64)) ([]Interval, error) {
	for i := 0; i < n.BitLen() && ctx.Err() == nil; i++ {
		if i > 0 {
			x = a.matrixMul(ctx, x, x, size)
		}
		if n.Bit(i) == 1 && v == nil {
			v = x
		} else if n.Bit(i) == 1 {
			v = a.matrixMul(ctx, x, v, size)
		}
		if progress != nil {
			progress(uint64(i+1), uint64(n.BitLen()))
		}
	}
	return v, ctx.Err()
}

// matrixMul leaves its result unfinished once ctx is done.
func (a Arithmetic) matrixMul(ctx context.Context, x, y []Interval, size int) []Interval {
	z, width := make([]Interval, len(y)), len(y)/size
	each := func(count int, do func(i int)) {
		cores.Share(ctx, count, len(z)/16+1, func(next func() (int, bool)) {
			for i, ok := next(); ok; i, ok = next() {
				do(i)
			}
		})
	}
	rows, columns := make([][]aligned, size), make([][]aligned, width)
	each(size, func(i int) { rows[i] = a.align(x[i*size:], size, 1) })
	each(width, func(j int) { columns[j] = a.align(y[j:], size, width) })
	each(len(z), func(at int) { z[at] = a.dot(rows[at/width], columns[at%width]) })
	return z
}

// An aligned is an entry of a row or a column, in which entries of like magnitude share one exponent.
// So their products add up as integers, and are rounded once, which is many times faster than rounding each.
type aligned struct {
	low, high *big.Int // the mantissas that bound the absolute value
	exponent  *big.Int // the same pointer for all that share it, or nil if the entry is exactly 0
	sign      int      // as from abs
}

// maxSpread is how far an exponent may be lowered, beyond the digits that are kept.
// Past it, the longer products would cost more than the roundings that they save.
const maxSpread = 600

// align returns count entries of x that are stride apart.
func (a Arithmetic) align(x []Interval, count, stride int) []aligned {
	z, bounds, places := make([]aligned, count), make([]Interval, count), make([]int, 0, count)
	for k := range count {
		if bounds[k], z[k].sign = a.abs(x[k*stride]); bounds[k].High.Mantissa.Sign() != 0 {
			places = append(places, k)
		}
	}
	limit := big.NewInt(int64(a.Digits + maxSpread))
	isFar := func(e, below *big.Int) bool { return new(big.Int).Sub(e, below).Cmp(limit) > 0 }
	for _, k := range places {
		// A lower bound that is nothing beside the upper may as well be 0.
		if b := &bounds[k]; b.Low.Mantissa.Sign() == 0 || isFar(b.High.Exponent, b.Low.Exponent) {
			b.Low = Number{new(big.Int), b.High.Exponent}
		}
	}
	lowest := func(k int) *big.Int {
		return slices.MinFunc([]*big.Int{bounds[k].Low.Exponent, bounds[k].High.Exponent}, (*big.Int).Cmp)
	}
	slices.SortFunc(places, func(i, j int) int { return lowest(i).Cmp(lowest(j)) })
	var exponent *big.Int
	mantissa := func(x Number) *big.Int {
		return x.lowered(int(new(big.Int).Sub(x.Exponent, exponent).Int64())).Mantissa
	}
	for _, k := range places {
		if exponent == nil || isFar(lowest(k), exponent) {
			exponent = lowest(k)
		}
		z[k].low, z[k].high, z[k].exponent = mantissa(bounds[k].Low), mantissa(bounds[k].High), exponent
	}
	return z
}

// dot returns the sum of the products of the entries of x and y.
func (a Arithmetic) dot(x, y []aligned) Interval {
	// A part is the exact sum of the terms whose factors have one pair of exponents.
	type part struct{ left, right, low, high *big.Int }
	var parts []part
	var least, most big.Int
	for k, s := range x {
		t := y[k]
		if s.exponent == nil || t.exponent == nil {
			continue
		}
		i := slices.IndexFunc(parts, func(p part) bool { return p.left == s.exponent && p.right == t.exponent })
		if i < 0 {
			i, parts = len(parts), append(parts, part{s.exponent, t.exponent, new(big.Int), new(big.Int)})
		}
		ntt.MulInt(&least, s.low, t.low)
		ntt.MulInt(&most, s.high, t.high)
		switch low, high := parts[i].low, parts[i].high; s.sign * t.sign {
		case +1:
			low.Add(low, &least)
			high.Add(high, &most)
		case -1:
			low.Sub(low, &most)
			high.Sub(high, &least)
		default:
			low.Sub(low, &most)
			high.Add(high, &most)
		}
	}
	z := a.New(new(big.Int), new(big.Int))
	for _, p := range parts {
		exponent := new(big.Int).Add(p.left, p.right)
		z = a.Add(z, Interval{a.round(Number{p.low, exponent}, down), a.round(Number{p.high, exponent}, up)})
	}
	return z
}
