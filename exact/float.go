package exact

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// PowFloat sets z to x^n, correctly rounded, and returns z. A loop of [big.Float.Mul] rounds at
// every step, and loses about as many bits as n has. This rounds once, to z's precision and in
// z's mode, and z.Acc says which way. If z is nil it has x's precision and mode, and if its
// precision is 0 it gets x's.
//
// It returns [ErrDivisionByZero] for ±0 to a negative power, and [ErrOverflow] if the result's
// exponent is outside the range of a big.Float, at either end. ±Inf to a negative power is ±0.
func PowFloat(z, x *big.Float, n *big.Int) (*big.Float, error) {
	if z == nil {
		z = new(big.Float).SetMode(x.Mode())
	}
	a := newAccumulator()
	defer a.release()
	precision, power := cmp.Or(z.Prec(), x.Prec(), 64), &a.float
	switch isZero := x.Sign() == 0; {
	case n.Sign() == 0:
		power.SetInt64(1)
	case isZero && n.Sign() < 0:
		return nil, ErrDivisionByZero
	case isZero, x.IsInf() && n.Sign() < 0:
		power.SetInt64(0)
	case x.IsInf():
		power.SetInf(false)
	case !a.nearPower(x, n, precision):
		return nil, ErrOverflow
	}
	if x.Signbit() && n.Bit(0) == 1 {
		power.Neg(power)
	}
	if power.MantExp(nil) == big.MaxExp && new(big.Float).SetPrec(precision).SetMode(z.Mode()).Set(power).IsInf() {
		return nil, ErrOverflow
	}
	if z.Prec() == 0 {
		z.SetPrec(precision)
	}
	return z.Set(power), nil
}

// Ziv, "Fast evaluation of elementary mathematical functions with correctly rounded last bit", 1991.

// nearPower sets a.float to a number that rounds as |x|^n does, at the given precision and in every
// mode, for a finite x and an n that are not 0. It reports whether any big.Float is near.
func (a *accumulator) nearPower(x *big.Float, n *big.Int, precision uint) bool {
	width, top := int64(x.MinPrec()), int64(x.MantExp(&a.float))
	if width == 1 && top == 1 {
		a.float.SetInt64(1)
		return true
	} else if int64(n.BitLen()) > width+33 { // |log2 x| is at least 2^-width
		return false
	}
	// |x| is the whole number a.base, times B^scale.
	scale := (top - width) >> logWordBits
	a.float.SetMantExp(&a.float, int(top-scale<<logWordBits)).Abs(&a.float).Int(&a.base)

	// A cut to k words loses less than a part in B^(k-1). That of the base counts n times, and
	// all the others at most 2n times. So the true power is above ours by less than 4n such parts.
	lostBits := n.BitLen() + 2
	const spareBits = 12 // one power in 2^spareBits needs a second try
	for kept := arith.Words(int(precision)+lostBits+spareBits) + 1; ; kept *= 2 {
		power, ok := a.cutPower(scale, n, kept)
		if !ok {
			return false
		}
		// Rounding looks at one bit past the last, and at whether anything follows that.
		// What was lost cannot carry that far unless all the bits between are ones.
		length := arith.BitLen(a.words)
		if power.isCut {
			if hasOnlyOnes(a.words, length-(kept-1)*arith.WordBits+lostBits, length-int(precision)-1) {
				continue
			}
			a.words[0] |= 1
		}
		top = int64(length) + power.scale<<logWordBits
		if top < big.MinExp || top > big.MaxExp {
			return false
		}
		a.float.SetPrec(0).SetInt(a.view.SetBits(a.words)).MantExp(&a.float)
		a.float.SetMantExp(&a.float, int(top))
		return true
	}
}

const logWordBits = 5 + arith.WordBits/64

// A position says what some leading words stand for: their value times B^scale, where B is the word base.
type position struct {
	scale int64
	isCut bool // the true number is more than that
}

// cut returns the first kept words of x, and counts the others.
func (p *position) cut(x []arith.Word, kept int) []arith.Word {
	dropped := max(len(x)-kept, 0)
	p.scale, p.isCut = p.scale+int64(dropped), p.isCut || !arith.IsZero(x[:dropped])
	return x[dropped:]
}

// cutPower sets a to (a.base·B^scale)^n, cutting each product to its first kept words. If any
// cut lost something, the result has them all. It gives up at a number far beyond any big.Float.
func (a *accumulator) cutPower(scale int64, n *big.Int, kept int) (power position, ok bool) {
	base, at := a.base.Bits(), position{scale: scale}
	if n.Sign() < 0 {
		shift := kept + len(base)
		a.inverse.Lsh(a.inverse.SetInt64(1), uint(shift)*arith.WordBits).QuoRem(&a.inverse, &a.base, &a.rest)
		base, at = a.inverse.Bits(), position{-scale - int64(shift), a.rest.Sign() != 0}
	}
	base = at.cut(base, kept)
	a.set(base)
	power = at
	for i := n.BitLen() - 2; i >= 0; i-- {
		a.square()
		power.scale *= 2
		if a.words = power.cut(a.words, kept); arith.WordAt(n.Bits(), i)&1 == 1 {
			a.multiply(base)
			power.scale += at.scale
			a.words = power.cut(a.words, kept)
		}
		if top := power.scale + int64(len(a.words)); max(top, -top) > 1<<32 {
			return power, false
		}
	}
	return power, true
}

// hasOnlyOnes reports whether all the bits of x from one place up to another are set.
func hasOnlyOnes(x []arith.Word, from, to int) bool {
	for ; from < to; from += arith.WordBits {
		if bits.TrailingZeros(uint(^arith.WordAt(x, from))) < min(to-from, arith.WordBits) {
			return false
		}
	}
	return true
}
