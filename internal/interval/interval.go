// Package interval finds the leading digits of numbers that are too long to compute, with proof.
//
// A value is kept between two bounds of a fixed number of digits, one rounded down at each step
// and the other up. Once both round to the same result, so does the value. If they do not, the
// caller tries again with more digits. An exponent may be of any size, so nothing overflows.
//
// [MatrixPower] does that for the entries of a power of a matrix, and [FloatPower] in floating point.
package interval

import (
	"context"
	"math/big"
	"strings"

	"github.com/binpow/binpow/internal/arith/roots"
	"github.com/binpow/binpow/internal/cores"
)

// An Interval holds a value from Low to High.
type Interval struct{ Low, High Number }

// An Arithmetic keeps Digits digits in decimal. A result
// that needs no more than those is exact: both of its bounds are the same.
type Arithmetic struct{ Digits int }

// New returns the interval of mantissa·10^exponent.
func (a Arithmetic) New(mantissa, exponent *big.Int) Interval {
	x := Number{mantissa, exponent}
	return Interval{a.round(x, down), a.round(x, up)}
}

// Sign returns that of every number in x, and false if they differ.
func (x Interval) Sign() (sign int, known bool) {
	sign = x.Low.Mantissa.Sign()
	return sign, sign == x.High.Mantissa.Sign()
}

// Neg returns -x.
func (x Interval) Neg() Interval { return Interval{x.High.negated(), x.Low.negated()} }

// Add returns x + y.
func (a Arithmetic) Add(x, y Interval) Interval {
	return Interval{a.sum(x.Low, y.Low, down), a.sum(x.High, y.High, up)}
}

// abs returns an interval that holds |x|, and the sign of x, or 0 if x may have either.
func (a Arithmetic) abs(x Interval) (Interval, int) {
	switch {
	case x.Low.Mantissa.Sign() >= 0:
		return x, +1
	case x.High.Mantissa.Sign() <= 0:
		return x.Neg(), -1
	}
	return Interval{Number{new(big.Int), new(big.Int)}, a.sum(x.High, x.Low.negated(), up)}, 0
}

// signed undoes abs.
func (x Interval) signed(sign int) Interval {
	switch sign {
	case +1:
		return x
	case -1:
		return x.Neg()
	}
	return Interval{x.High.negated(), x.High}
}

// Mul returns x·y.
func (a Arithmetic) Mul(x, y Interval) Interval {
	x, signX := a.abs(x)
	y, signY := a.abs(y)
	return Interval{a.product(x.Low, y.Low, down), a.product(x.High, y.High, up)}.signed(signX * signY)
}

// Inverse returns 1/x, for an x that does not hold 0.
func (a Arithmetic) Inverse(x Interval) Interval {
	x, sign := a.abs(x)
	return Interval{a.reciprocal(x.High, down), a.reciprocal(x.Low, up)}.signed(sign)
}

// Pow returns x^n. If n is negative, x must not hold 0. Each bit of n doubles the width of
// the interval, relative to its value. Pow fails only with ctx.Err().
func (a Arithmetic) Pow(ctx context.Context, x Interval, n *big.Int) (Interval, error) {
	z, times := a.New(big.NewInt(1), new(big.Int)), new(big.Int).Abs(n)
	for i := times.BitLen() - 1; i >= 0; i-- {
		if z = a.Mul(z, z); times.Bit(i) == 1 {
			z = a.Mul(z, x)
		}
		if err := cores.Poll(ctx); err != nil {
			return z, err
		}
	}
	if n.Sign() < 0 {
		z = a.Inverse(z)
	}
	return z, nil
}

// Root returns the k-th root of x, which holds nothing below 0. It works on numbers of k·a.Digits digits.
func (a Arithmetic) Root(x Interval, k int) Interval {
	root := func(x Number, to direction) Number {
		degree := big.NewInt(int64(k))
		x = x.lowered(k*a.Digits + int(new(big.Int).Mod(x.Exponent, degree).Int64()))
		floor, exact := roots.Root(x.Mantissa, k)
		return a.round(Number{bounding(floor, exact, to), new(big.Int).Quo(x.Exponent, degree)}, to)
	}
	return Interval{root(x.Low, down), root(x.High, up)}
}

// Length returns the least e for which |x| < 10^e, and false if x is too wide to tell. x must not hold 0.
func (x Interval) Length() (*big.Int, bool) {
	length := x.Low.top()
	return length, length.Cmp(x.High.top()) == 0
}

// A Decimal is ±0.Digits·10^Point. Digits neither starts nor ends with a zero, so for 0 it is empty.
type Decimal struct {
	Negative bool
	Digits   string
	Point    *big.Int
}

// A Rounding is a way to drop digits.
type Rounding bool

// The roundings.
const (
	Cut     Rounding = false // towards zero
	Nearest Rounding = true  // and from half way to an even digit
)

// Decimal returns the value of x to the given number of digits, and false if x is too wide to tell.
func (x Interval) Decimal(digits int, r Rounding) (Decimal, bool) {
	low, high := x.Low.decimal(digits, r), x.High.decimal(digits, r)
	return low, low.Negative == high.Negative && low.Digits == high.Digits && low.Point.Cmp(high.Point) == 0
}

func (x Number) decimal(digits int, r Rounding) Decimal {
	if x.Mantissa.Sign() == 0 {
		return Decimal{Point: new(big.Int)}
	}
	all := decimal(x.Mantissa)
	d := Decimal{x.Mantissa.Sign() < 0, all[:min(digits, len(all))], plus(x.Exponent, len(all))}
	// Strings of digits after a point compare as their numbers do.
	if rest := strings.TrimRight(all[len(d.Digits):], "0"); r == Nearest && (rest > "5" || rest == "5" && d.Digits[digits-1]%2 == 1) {
		stem := strings.TrimRight(d.Digits, "9")
		if stem == "" {
			stem, d.Point = "0", plus(d.Point, 1)
		}
		d.Digits = stem[:len(stem)-1] + string(stem[len(stem)-1]+1)
	}
	d.Digits = strings.TrimRight(d.Digits, "0")
	return d
}
