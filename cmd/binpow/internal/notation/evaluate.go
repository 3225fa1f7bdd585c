package notation

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/binpow/binpow/exact"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/radix"
)

// A Progress is told that done parts out of total are finished in the current step of a
// computation. A total of zero means that the length of the step is unknown.
type Progress func(done, total uint64)

// Int returns the value of e, which must be a whole number. The progress may be nil.
//
// Once ctx ends, Int returns ctx.Err() at the next operation or within a power.
// An operation of math/big that has begun runs to its end.
func (e *Expr) Int(ctx context.Context, progress Progress) (*big.Int, error) {
	if err := cmp.Or(e.check(false), e.checkHeld()); err != nil {
		return nil, err
	}
	return evaluator{ctx, progress}.exact(e)
}

// Modulus is like [Expr.Int] for a modulus: it drops the sign, and refuses zero and a number past
// the limit for a modulus.
func (e *Expr) Modulus(ctx context.Context, progress Progress) (*big.Int, error) {
	if err := cmp.Or(e.checkModulus(), e.checkHeld()); err != nil {
		return nil, err
	}
	return evaluator{ctx, progress}.modulus(e)
}

// Rat is like [Expr.Int], but e as a whole may be a power with a negative exponent.
func (e *Expr) Rat(ctx context.Context, progress Progress) (*big.Rat, error) {
	if err := cmp.Or(e.check(false), e.checkHeld()); err != nil {
		return nil, err
	}
	return evaluator{ctx, progress}.fraction(e)
}

// An evaluator computes expressions that have passed check. The caller owns each result.
type evaluator struct {
	ctx      context.Context
	progress Progress
}

// exact returns the value of e in full.
func (ev evaluator) exact(e *Expr) (*big.Int, error) {
	switch {
	case e.value != nil:
		return new(big.Int).Set(e.value), nil
	case e.op == opLiteral:
		return radix.Int(e.digits, e.radix), nil
	case e.op == opMod:
		return ev.remainder(e)
	}
	x, y, err := ev.operands(e, ev.exact)
	if err != nil {
		return nil, err
	}
	switch e.op {
	case opFactorial:
		return e.factorial(x)
	case opPower:
		if y.Sign() < 0 && x.BitLen() > 1 {
			return nil, e.at.errorf(ErrNotInteger, "is a fraction where a whole number is needed; use an exponent that is not negative")
		}
		return ev.absPower(e, x, y)
	case opMultiply:
		if err := e.checkSize(measure(x).multiply(measure(y))); err != nil {
			return nil, err
		}
	}
	return e.op.ring(x, y), nil
}

// fraction is exact, except that an outermost power may have a negative exponent.
func (ev evaluator) fraction(e *Expr) (*big.Rat, error) {
	switch e.op {
	case opNegate:
		z, err := ev.fraction(e.x)
		if err != nil {
			return nil, err
		}
		return z.Neg(z), nil
	case opPower:
		x, y, err := ev.operands(e, ev.exact)
		if err != nil {
			return nil, err
		}
		if x, err = ev.absPower(e, x, y); err != nil {
			return nil, err
		}
		z := new(big.Rat).SetInt(x)
		if y.Sign() < 0 {
			z.Inv(z)
		}
		return z, nil
	}
	x, err := ev.exact(e)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetInt(x), nil
}

// operands computes the operands of e with eval, except that an exponent is always exact.
// If there is one operand, y is nil.
func (ev evaluator) operands(e *Expr, eval func(*Expr) (*big.Int, error)) (x, y *big.Int, err error) {
	if x, err = eval(e.x); err != nil {
		return nil, nil, err
	}
	if e.op == opPower {
		eval = ev.exact
	}
	if e.y != nil {
		if y, err = eval(e.y); err != nil {
			return nil, nil, err
		}
	}
	return x, y, ev.ctx.Err()
}

// ring applies an operator that commutes with taking remainders: opNegate, opAdd or opMultiply.
// It overwrites x with the result.
func (op operator) ring(x, y *big.Int) *big.Int {
	switch op {
	case opNegate:
		return x.Neg(x)
	case opAdd:
		return x.Add(x, y)
	}
	return ntt.MulInt(x, x, y)
}

// factorial returns x!, where x is the value of e's operand.
func (e *Expr) factorial(x *big.Int) (*big.Int, error) {
	if x.Sign() < 0 {
		return nil, e.at.errorf(ErrNotInteger, "is the factorial of a negative number, which has none; use a number from 0 up")
	}
	if err := e.checkSize(measure(x).factorial()); err != nil {
		return nil, err
	}
	return x.MulRange(1, x.Int64()), nil
}

// absPower returns x^|y|, where x and y are the values of e's operands. It is not zero if y < 0.
func (ev evaluator) absPower(e *Expr, x, y *big.Int) (*big.Int, error) {
	if x.Sign() == 0 && y.Sign() < 0 {
		return nil, e.at.errorf(ErrDivisionByZero, "has no value, because it divides by zero; use another base, or an exponent that is not negative")
	}
	if err := e.checkSize(measure(x).power(measure(y))); err != nil {
		return nil, err
	}
	z, err := exact.PowContext(ev.ctx, nil, x, new(big.Int).Abs(y), ev.progress)
	if errors.Is(err, exact.ErrTooLarge) {
		return nil, e.at.errorf(ErrLimit, "passes the limit of 2^31 bits; use a smaller number")
	}
	return z, err
}
