package arith

import (
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/cpu"
)

// longDivisionLimit is the length of modulus past which math/big's recursive
// division beats remainder. That comes sooner where math/big may have assembly
// and this package has none. See BenchmarkCalibrate.
var longDivisionLimit = 96

func init() {
	if cpu.Scalar {
		longDivisionLimit = 400
	}
}

// A Calculator does arithmetic on the absolute values of big.Ints, using this
// package for the shapes where it is faster than math/big. It keeps its
// temporaries from call to call. The zero Calculator is ready to use.
type Calculator struct {
	scratch           []Word
	quotient, rest    big.Int
	dividend, divisor big.Int // views of the caller's words, during a call
}

// Scratch returns n words that are the caller's until the next call on c.
func (c *Calculator) Scratch(n int) []Word {
	c.scratch = slices.Grow(c.scratch[:0], n)
	return c.scratch[:n]
}

// Mul sets z = |x·y|. z must not be x or y.
func (c *Calculator) Mul(z, x, y *big.Int) {
	xs, ys := x.Bits(), y.Bits()
	if !cpu.Scalar || len(xs) == 0 || len(xs) != len(ys) {
		z.Abs(z.Mul(x, y))
		return
	}
	// The powers of an even base end in zero words, which need no multiplying.
	zs, zeros := Resize(z, 2*len(xs)), min(zeroWords(xs), zeroWords(ys))
	clear(zs[:2*zeros])
	scratch := c.Scratch(ScratchLen(len(xs)))
	if x == y {
		Sqr(zs[2*zeros:], xs[zeros:], scratch)
	} else {
		Mul(zs[2*zeros:], xs[zeros:], ys[zeros:], scratch)
	}
	z.SetBits(zs)
}

// Mod sets z = |x| mod |m|, for m ≠ 0. z may be x, but not m.
func (c *Calculator) Mod(z, x, m *big.Int) {
	xs, ms := x.Bits(), m.Bits()
	n := len(ms)
	if len(xs) < n || len(xs) == n && Less(xs, ms) {
		z.Abs(x)
		return
	}
	// Below the lowest word of m that is not zero, x is its own remainder.
	zs, zeros := Resize(z, n), zeroWords(ms)
	copy(zs, xs[:zeros])
	high := zs[zeros:]
	switch xs, ms = xs[zeros:], ms[zeros:]; {
	case len(ms) == 1:
		high[0] = RemainderWord(xs, ms[0])
	case len(ms) <= longDivisionLimit:
		remainder(high, xs, ms, c.Scratch(len(xs)+2*len(ms)+1))
	default:
		c.quotient.QuoRem(c.dividend.SetBits(xs), c.divisor.SetBits(ms), &c.rest)
		Set(high, c.rest.Bits())
		c.dividend.SetBits(nil)
		c.divisor.SetBits(nil)
	}
	z.SetBits(zs)
}

// zeroWords counts the zero words at the low end of x, which is not zero.
func zeroWords(x []Word) int {
	n := 0
	for x[n] == 0 {
		n++
	}
	return n
}

// Resize returns n words of any content, reusing the storage of z if it can.
// Pass them to z.SetBits once they are filled in.
func Resize(z *big.Int, n int) []Word { return slices.Grow(z.Bits()[:0], n)[:n] }
