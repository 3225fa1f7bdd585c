package curve

import (
	"context"
	"iter"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cores"
)

// Okeya, Schmidt-Samoa, Spahn and Takagi, "Signed binary representations revisited", 2004.

const (
	// maxWidth keeps a table to 512 points.
	maxWidth = 11
	// reportEvery is how many doublings pass between looks at the context.
	reportEvery = 64
)

// ScalarMult returns k·pt, for any integer k. Its time depends on both.
//
// A named curve reduces k by the order of its group. On any other the order is
// unknown, and the time is proportional to the length of k.
//
// A named curve whose generator is used a dozen times makes a table of its multiples, and keeps that.
// It takes 150 kB for 256 bits, and makes later multiples of the generator about five times as fast.
func (c *Curve) ScalarMult(pt Point, k *big.Int) (Point, error) {
	return c.ScalarMultContext(context.Background(), pt, k, nil)
}

// ScalarMultContext is [Curve.ScalarMult] for a k so long that the work may need
// to be watched or stopped. It returns ctx.Err() once ctx is done. Unless nil,
// progress is called now and then, on the caller's goroutine, with the number of
// doublings done and their total.
func (c *Curve) ScalarMultContext(ctx context.Context, pt Point, k *big.Int, progress func(done, total uint64)) (Point, error) {
	if k == nil {
		return Point{}, errMissing
	}
	if err := c.check(pt); err != nil {
		return Point{}, err
	}
	size := new(big.Int).SetBits(k.Bits()) // shares k's words, and only reads them
	if c.order != nil && size.Cmp(c.order) >= 0 {
		size = new(big.Int).Mod(size, c.order)
	}
	if err := ctx.Err(); err != nil || size.Sign() == 0 || pt.IsInfinity() {
		return Point{}, err
	}

	total := size.BitLen()
	report := func(done int) error {
		if progress != nil {
			progress(uint64(done), uint64(total))
		}
		return cores.Poll(ctx)
	}
	acc := c.newAccumulator()
	defer acc.release()
	if rows := c.rowsFor(pt, total); rows != nil {
		acc.addRows(rows, size, k.Sign())
	} else if err := acc.byWindows(pt, size, k.Sign(), report); err != nil {
		return Point{}, err
	}
	if err := report(total); err != nil {
		return Point{}, err
	}
	return acc.point(), nil
}

// byWindows sets the accumulator to sign·k·pt, for k > 0 and a sign of ±1. It tells report how many bits
// are done, after every reportEvery but the last, and stops at an error from that.
func (acc *accumulator) byWindows(pt Point, k *big.Int, sign int, report func(done int) error) error {
	total := k.BitLen()
	width := widthFor(total)
	t := acc.oddMultiples(pt, 1<<(width-2))
	if acc.isZero(z1) {
		width, t = 2, acc.oddMultiples(pt, 1)
	}

	// The work is on the curve where the table's Z is 1.
	tableZ := acc.mem.Number(acc.element(z1), acc.size)
	acc.setW()
	copy(acc.element(coefficientA), acc.element(w1))
	acc.setInfinity()
	done := -1
	for position, digit := range signedDigits(k, width) {
		if done < 0 { // there is nothing to double yet
			done = total - position
		}
		for done < total-position {
			times := min(total-position-done, maxDoublings, reportEvery-done%reportEvery)
			acc.double(times)
			if done += times; done%reportEvery == 0 && done < total {
				if err := report(done); err != nil {
					return err
				}
			}
		}
		if digit != 0 {
			acc.addMultiple(t, sign*digit, acc.curve.formulas.finishSum)
		}
	}
	copy(acc.element(factor), tableZ)
	acc.run(multiplyZ)
	return nil
}

// widthFor returns the width that takes the fewest sums: 2^(width-2) for the
// table, and one for every width+1 bits.
func widthFor(length int) int {
	width := 2
	for width < maxWidth && 1<<(width-2) < length/((width+1)*(width+2)) {
		width++
	}
	return width
}

// signedDigits writes k ≥ 0 as a sum of digit·2^position, and yields those from the top. A digit is
// odd and below 2^(width-1) in size, except that the last is always at position 0 and may be zero.
// They are as sparse as those of binpow.NAF, but need no memory, however long k is.
//
// Since k = 2k - k, it has the digits b[i-1] - b[i], where b are its bits. Each
// window of those that starts with a nonzero one becomes a single digit.
func signedDigits(k *big.Int, width int) iter.Seq2[int, int] {
	words := k.Bits()
	// from returns the bits of 2k from the given one up.
	from := func(bit int) uint {
		if bit == 0 {
			return uint(arith.WordAt(words, 0)) << 1
		}
		return uint(arith.WordAt(words, bit-1))
	}
	return func(yield func(position, digit int) bool) {
		const reach = 16 // the digits that are searched at once for one that is not zero
		position := -1
		for top := k.BitLen() + 1; top > 0; { // the digits below top are left
			low := max(top-reach, 0)
			b := from(low)
			if top = low + bits.Len((b^b>>1)&(1<<(top-low)-1)); top == low {
				continue
			}
			low = max(top-width, 0)
			b, mask := from(low), uint(1)<<(top-low)-1
			value := int(b&mask) - int(b>>1&mask)
			zeros := bits.TrailingZeros(uint(value))
			if top, position = low, low+zeros; !yield(position, value>>zeros) {
				return
			}
		}
		if position != 0 {
			yield(0, 0)
		}
	}
}
