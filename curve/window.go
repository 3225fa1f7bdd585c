package curve

import (
	"context"
	"iter"
	"math/big"
	"math/bits"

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
	negative, size := k.Sign() < 0, new(big.Int).SetBits(k.Bits()) // shares k's words, and only reads them
	if c.order != nil && size.Cmp(c.order) >= 0 {
		size = new(big.Int).Mod(size, c.order)
	}
	if err := ctx.Err(); err != nil || size.Sign() == 0 || pt.IsInfinity() {
		return Point{}, err
	}

	acc, width := c.newAccumulator(pt), widthFor(size.BitLen())
	table := acc.oddMultiples(1 << (width - 2))
	acc.setInfinity()
	done, total := 0, size.BitLen()
	for digit := range signedDigits(size, width) {
		if digit != 0 {
			acc.add(table[max(digit, -digit)/2], digit < 0 != negative)
		}
		if done == total {
			break
		}
		acc.double()
		if done++; done%reportEvery == 0 || done == total {
			if progress != nil {
				progress(uint64(done), uint64(total))
			}
			if err := cores.Poll(ctx); err != nil {
				return Point{}, err
			}
		}
	}
	return acc.point(), nil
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

// oddMultiples returns P, 3P, 5P and so on, where P is the present point, which
// it does not preserve.
func (acc accumulator) oddMultiples(count int) []addend {
	table := append(make([]addend, 0, count), acc.save())
	if count == 1 {
		return table
	}
	acc.double()
	twice := acc.save()
	for q := table[0]; len(table) < count; q = twice {
		acc.add(q, false)
		table = append(table, acc.save())
	}
	return table
}

// signedDigits yields the k.BitLen()+1 binary digits of k ≥ 0, from the top, in a
// form where each is zero, or odd and below 2^(width-1) in size. They are as
// sparse as those of binpow.NAF, but need no memory, however long k is.
//
// Since k = 2k - k, it has the digits b[i-1] - b[i], where b are its bits. Each
// window of those that starts with a nonzero one becomes a single digit.
func signedDigits(k *big.Int, width int) iter.Seq[int] {
	bit := func(i int) int {
		if i < 0 {
			return 0
		}
		return int(k.Bit(i))
	}
	return func(yield func(int) bool) {
		for i := k.BitLen(); i >= 0; {
			value, length := bit(i-1)-bit(i), 1
			for ; value != 0 && length < min(width, i+1); length++ {
				value = 2*value + bit(i-length-1) - bit(i-length)
			}
			zeros := bits.TrailingZeros(uint(value))
			for j := length - 1; j >= 0; j-- {
				digit := 0
				if j == zeros {
					digit = value >> zeros
				}
				if !yield(digit) {
					return
				}
			}
			i -= length
		}
	}
}
