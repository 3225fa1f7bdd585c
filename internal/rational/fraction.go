// Package rational computes with fractions of any length, and estimates how long a result will be before it is computed.
package rational

import (
	"cmp"
	"errors"
	"math"
	"math/big"

	"github.com/binpow/binpow/internal/arith/roots"
	"github.com/binpow/binpow/internal/euclid"
	"github.com/binpow/binpow/internal/ntt"
)

// MaxCancelledBits bounds the shorter part of a fraction that has to be put in lowest terms. That takes seconds at the limit.
const MaxCancelledBits = 1 << 24

// The errors of the operations.
var (
	ErrTooLong    = errors.New("rational: both parts pass MaxCancelledBits")
	ErrIrrational = errors.New("rational: the root is irrational")
	ErrNotReal    = errors.New("rational: an even root of a negative number")
)

// A Fraction is in lowest terms, and its denominator is positive. Unlike a big.Rat it takes its parts without
// copying them, and never looks for a factor that cannot be there. Each operation may reuse its operands' storage.
type Fraction struct{ Num, Den *big.Int }

// Whole returns x/1.
func Whole(x *big.Int) Fraction { return Fraction{x, big.NewInt(1)} }

// IsWhole reports whether the denominator is 1.
func (x Fraction) IsWhole() bool { return x.Den.BitLen() == 1 }

// Size returns the estimate of the longer part.
func (x Fraction) Size() Estimate {
	if x.Num.CmpAbs(x.Den) < 0 {
		return Measure(x.Den)
	}
	return Measure(x.Num)
}

// Rat returns x as a big.Rat.
func (x Fraction) Rat() *big.Rat {
	z := new(big.Rat).SetInt(x.Num)
	z.Denom().Set(x.Den) // SetFrac would look for a common factor again
	return z
}

// Inverse returns 1/x, for x ≠ 0.
func (x Fraction) Inverse() Fraction {
	if x.Num.Sign() < 0 {
		return Fraction{x.Den.Neg(x.Den), x.Num.Neg(x.Num)}
	}
	return Fraction{x.Den, x.Num}
}

func product(x, y *big.Int) *big.Int { return ntt.MulInt(new(big.Int), x, y) }

// Add returns x + y, or ErrTooLong. Here and in Mul, factors cancel before the parts are
// multiplied, as in Knuth, The Art of Computer Programming, section 4.5.1.
func (x Fraction) Add(y Fraction) (Fraction, error) {
	if x.IsWhole() && y.IsWhole() {
		return Fraction{x.Num.Add(x.Num, y.Num), x.Den}, nil
	}
	dens, shared, err := cancel(x.Den, y.Den)
	if err != nil {
		return x, err
	}
	num := product(x.Num, dens.Den)
	z, _, err := cancel(num.Add(num, product(y.Num, dens.Num)), shared)
	if err != nil {
		return x, err
	}
	return Fraction{z.Num, product(z.Den, product(dens.Num, dens.Den))}, nil
}

// Mul returns x·y, or ErrTooLong.
func (x Fraction) Mul(y Fraction) (Fraction, error) {
	a, _, errA := cancel(x.Num, y.Den)
	b, _, errB := cancel(y.Num, x.Den)
	if err := cmp.Or(errA, errB); err != nil {
		return x, err
	}
	return Fraction{ntt.MulInt(a.Num, a.Num, b.Num), ntt.MulInt(a.Den, a.Den, b.Den)}, nil
}

// MulFloor returns x·y, rounded down.
func (x Fraction) MulFloor(y Fraction) Fraction {
	z, rest := euclid.QuoRem(product(x.Num, y.Num), product(x.Den, y.Den))
	if rest.Sign() < 0 {
		z.Sub(z, big.NewInt(1))
	}
	return Whole(z)
}

// cancel returns num/den, for den > 0, and the factor that they shared.
func cancel(num, den *big.Int) (z Fraction, shared *big.Int, err error) {
	if num.BitLen() == 1 || den.BitLen() == 1 {
		return Fraction{num, den}, big.NewInt(1), nil
	}
	longer, shorter := num, den
	if num.Sign() != 0 && num.CmpAbs(den) < 0 {
		longer, shorter = den, num
	}
	quotient, rest := euclid.QuoRem(longer, shorter)
	switch {
	case rest.Sign() == 0 && longer == num:
		return Whole(quotient), den, nil
	case rest.Sign() == 0:
		return Whole(quotient).Inverse(), new(big.Int).Abs(num), nil
	case rest.BitLen() > MaxCancelledBits:
		return z, nil, ErrTooLong
	}
	shared, _ = euclid.GCD(shorter, rest, func() error { return nil })
	if shared.BitLen() > 1 {
		num, _ = euclid.QuoRem(num, shared)
		den, _ = euclid.QuoRem(den, shared)
	}
	return Fraction{num, den}, shared, nil
}

// Pow returns x^y, where x ≠ 0 if y < 0. For a y that is not whole it takes the real root, and fails
// with ErrIrrational or ErrNotReal. raise returns a whole number to a power from 0 up, or an error to pass on.
func (x Fraction) Pow(y Fraction, raise func(x, n *big.Int) (*big.Int, error)) (z Fraction, err error) {
	if !y.IsWhole() {
		if x, err = x.root(y.Den); err != nil {
			return z, err
		}
	}
	if y.Num.Sign() < 0 {
		x = x.Inverse()
	}
	n, longer, shorter := y.Num.Abs(y.Num), &x.Num, &x.Den
	if x.Num.CmpAbs(x.Den) < 0 {
		longer, shorter = shorter, longer
	}
	// The longer part goes first, so that a power that is too long is refused before any work.
	if *longer, err = raise(*longer, n); err == nil {
		*shorter, err = raise(*shorter, n)
	}
	return x, err
}

// root returns the real k-th root of x.
func (x Fraction) root(k *big.Int) (Fraction, error) {
	negative := x.Num.Sign() < 0
	if negative && k.Bit(0) == 0 {
		return x, ErrNotReal
	}
	degree := math.MaxInt32 // as good as any that is longer than the numbers
	if k.BitLen() < 31 {
		degree = int(k.Int64())
	}
	num, isExactNum := roots.Root(x.Num.Abs(x.Num), degree)
	den, isExactDen := roots.Root(x.Den, degree)
	if !isExactNum || !isExactDen {
		return x, ErrIrrational
	}
	if negative {
		num.Neg(num)
	}
	return Fraction{num, den}, nil
}
