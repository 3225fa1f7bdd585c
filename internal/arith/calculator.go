package arith

import (
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/cpu"
)

// longDivisionLimit is the length of modulus past which math/big's recursive
// division beats remainder. See BenchmarkCalibrate.
var longDivisionLimit = 400

// A Calculator does arithmetic on the absolute values of big.Ints, using this
// package for the shapes where it is faster than math/big. It keeps its
// temporaries from call to call. The zero Calculator is ready to use.
type Calculator struct {
	scratch  []Word
	quotient big.Int
}

// Scratch returns n words that are the caller's until the next call on c.
func (c *Calculator) Scratch(n int) []Word {
	c.scratch = slices.Grow(c.scratch[:0], n)
	return c.scratch[:n]
}

// Mul sets z = |x·y|. z must not be x or y.
func (c *Calculator) Mul(z, x, y *big.Int) {
	xs, ys := x.Bits(), y.Bits()
	n := len(xs)
	if !cpu.ADX || n == 0 || n != len(ys) {
		z.Abs(z.Mul(x, y))
		return
	}
	zs := Resize(z, 2*n)
	if x == y {
		Sqr(zs, xs, c.Scratch(ScratchLen(n)))
	} else {
		Mul(zs, xs, ys, c.Scratch(ScratchLen(n)))
	}
	z.SetBits(zs)
}

// Mod sets z = |x| mod |m|, for m ≠ 0. z may be x, but not m.
func (c *Calculator) Mod(z, x, m *big.Int) {
	xs, ms := x.Bits(), m.Bits()
	switch n := len(ms); {
	case len(xs) < n || len(xs) == n && Less(xs, ms):
		z.Abs(x)
	case n == 1 || n > longDivisionLimit:
		c.quotient.QuoRem(x, m, z)
		z.Abs(z)
	default:
		zs := Resize(z, n)
		remainder(zs, xs, ms, c.Scratch(len(xs)+2*n+1))
		z.SetBits(zs)
	}
}

// Resize returns n words of any content, reusing the storage of z if it can.
// Pass them to z.SetBits once they are filled in.
func Resize(z *big.Int, n int) []Word { return slices.Grow(z.Bits()[:0], n)[:n] }
