package eval

import (
	"errors"
	"math/big"
	"slices"

	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
	"github.com/binpow/binpow/internal/interval"
	"github.com/binpow/binpow/internal/rational"
)

// The limits on a power that is known only by its first digits.
const (
	// MaxDigits is the most digits that can be asked for.
	MaxDigits = 100_000

	maxRealExponentBits = 4096
	maxRootDigits       = 1 << 20 // of a prime of a root's degree, times the digits that are kept
)

// errTooWide says that more digits must be kept.
var errTooWide = errors.New("eval: an interval holds both signs")

// leading returns the first digits of e. It keeps ever more until they are certain. If
// that takes too many, the value is at or next to a boundary, and only its exact value can say.
func (ev evaluator) leading(e *Expr, digits int, r interval.Rounding) (interval.Decimal, error) {
	ev.decimals = true
	for kept := digits + 12; kept <= 4*digits+1<<13; kept *= 2 {
		x, err := bounder{ev, interval.Arithmetic{Digits: kept}}.bound(e)
		if errors.Is(err, errTooWide) {
			continue
		} else if err != nil {
			return interval.Decimal{}, err
		}
		if d, known := x.Decimal(digits, r); known {
			return d, nil
		}
	}
	f, err := ev.within(rational.MaxCancelledBits).tryFraction(e)
	if errors.Is(err, syntax.ErrLimit) || errors.Is(err, rational.ErrIrrational) {
		return interval.Decimal{}, e.at.Errorf(syntax.ErrLimit, "is too near a round number to settle its digits within the limit of %d more; write it without terms that cancel", 3*digits+1<<13)
	} else if err != nil {
		return interval.Decimal{}, err
	}
	return interval.RoundFraction(f.Num, f.Den, digits, r), nil
}

// A bounder evaluates in intervals.
type bounder struct {
	evaluator
	interval.Arithmetic
}

func (b bounder) bound(e *Expr) (x interval.Interval, err error) {
	if e.value != nil || !slices.Contains([]syntax.Op{syntax.Decimal, syntax.NonNegative, syntax.Radical, syntax.Negate, syntax.Add, syntax.Multiply, syntax.Divide, syntax.Power, syntax.Tower}, e.op) {
		f, err := b.tryFraction(e)
		if err != nil {
			return x, err
		}
		return b.New(f.Num, new(big.Int)), nil
	}
	if e.op == syntax.Tower {
		if e, err = b.unroll(e); err != nil {
			return x, err
		}
		return b.bound(e)
	}
	switch x, err = b.bound(e.x); {
	case err != nil || e.op == syntax.Decimal:
		return x, err
	case e.op == syntax.Negate:
		return x.Neg(), nil
	case e.op == syntax.NonNegative:
		if sign, known := x.Sign(); !known {
			return x, errTooWide
		} else if sign < 0 {
			return x, e.written.Fault
		}
		return x, nil
	case e.op == syntax.Power, e.op == syntax.Radical:
		return b.raise(e, x)
	}
	y, err := b.bound(e.y)
	switch {
	case err != nil:
		return y, err
	case e.op == syntax.Add:
		return b.Add(x, y), b.ctx.Err()
	case e.op == syntax.Divide:
		if err := e.checkDivisor(y); err != nil {
			return y, err
		}
		y = b.Inverse(y)
	}
	return b.Mul(x, y), b.ctx.Err()
}

func (e *Expr) checkDivisor(x interval.Interval) error {
	if sign, known := x.Sign(); !known {
		return errTooWide
	} else if sign == 0 {
		return e.dividesByZero()
	}
	return nil
}

// raise returns the power e, given its base.
func (b bounder) raise(e *Expr, x interval.Interval) (interval.Interval, error) {
	n, err := b.within(shortBits).tryFraction(e.y)
	switch {
	case errors.Is(err, rational.ErrIrrational):
		return x, e.y.at.Errorf(syntax.ErrNotInteger, "is irrational, which an exponent cannot be; write it as a decimal")
	case errors.Is(err, syntax.ErrLimit), err == nil && n.Size().Hi >= maxRealExponentBits:
		return x, e.y.at.Errorf(syntax.ErrLimit, "passes the limit of 4096 bits for the exponent of a power that is not computed in full; use a smaller one")
	case err == nil && n.Num.Sign() < 0:
		err = e.checkDivisor(x)
	}
	if err == nil && !n.IsWhole() {
		x, err = b.root(e, x, n.Den)
	}
	if err != nil {
		return x, err
	}
	return b.Pow(b.ctx, x, n.Num)
}

// root returns the k-th root of x, which is the base of e.
func (b bounder) root(e *Expr, x interval.Interval, k *big.Int) (interval.Interval, error) {
	switch sign, known := x.Sign(); {
	case !known:
		return x, errTooWide
	case sign < 0 && k.Bit(0) == 0:
		return x, e.explain(rational.ErrNotReal)
	}
	maxPrime := maxRootDigits / b.Digits
	z, err := b.RealRoot(b.ctx, x, k, maxPrime)
	if errors.Is(err, interval.ErrDegree) {
		err = e.y.at.Errorf(syntax.ErrLimit, "has a denominator with a prime factor over the limit of %d for this many digits; write the exponent as a decimal", maxPrime)
	}
	return z, err
}
