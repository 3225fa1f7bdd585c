// Package binpow raises anything to a power, given an associative way to
// multiply it: numbers, strings, matrices, functions, or a type of your own.
//
// [Pow] and [PowBig] are all that most programs need. For integers mod m, the
// packages modexp and mod64 are much faster.
//
// Underneath, a [Method] turns an exponent into steps, and one evaluator runs
// steps in any [Monoid]. [PowWith] takes a method, [Count] prices one without
// multiplying anything, and [PowContext] lets each step be watched.
//
// The steps depend on the exponent, and nothing here hides them from an
// observer with a clock. As in math/big, a nil exponent panics.
package binpow

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
)

var (
	// ErrNoInverse reports that a power needs an inverse, and that the value
	// has none or its monoid is not an [Inverter].
	ErrNoInverse = errors.New("binpow: no inverse exists")
	// ErrExponent reports an exponent that a method or a semigroup does not take.
	ErrExponent = errors.New("binpow: exponent out of range")
	// ErrMethod reports a method with a bad setting, or one that gave a bad step.
	ErrMethod = errors.New("binpow: invalid method")
)

// Pow returns x^n by the steps of [LeftToRight]. For n ≥ 1 those are
// floor(log2 n) squarings and one multiplication for each one bit of n but the
// first. x^0 is m.One(), and x^1 is x itself, not a copy.
func Pow[T any](m Monoid[T], x T, n uint64) T {
	if n == 0 {
		return m.One()
	}
	// Written out, because for a small type the evaluator costs more than Mul does.
	squarer, _ := m.(Squarer[T])
	z := x
	for i := bits.Len64(n) - 2; i >= 0; i-- {
		if squarer != nil {
			z = squarer.Square(z)
		} else {
			z = m.Mul(z, z)
		}
		if n>>i&1 == 1 {
			z = m.Mul(z, x)
		}
	}
	return z
}

// PowBig returns x^n by the method that [Cheapest] picks. If n is negative it
// raises the inverse of x, or returns [ErrNoInverse].
func PowBig[T any](m Monoid[T], x T, n *big.Int) (T, error) {
	return PowWith(m, x, n, nil)
}

// PowWith is [PowBig] by the given method, or by the cheapest if that is nil.
func PowWith[T any](m Monoid[T], x T, n *big.Int, method Method) (T, error) {
	return PowContext(context.Background(), m, x, n, Options[T]{Method: method})
}

// Options adjust [PowContext]. Any of them may be nil. The functions are called
// on the caller's goroutine.
type Options[T any] struct {
	// Method gives the steps. The default is the cheapest.
	Method Method
	// Observe is called after each step, with the value that it wrote.
	Observe func(step Step, z T)
	// Progress is called after each step that is not a [Copy], with the number
	// of those done and their total.
	Progress func(done, total uint64)
}

// PowContext is [PowBig] for a power that is to be watched or may need to be
// stopped. Once ctx is done it takes no further step, and returns ctx.Err().
func PowContext[T any](ctx context.Context, m Monoid[T], x T, n *big.Int, opt Options[T]) (T, error) {
	if n.Sign() == 0 && ctx.Err() == nil {
		return m.One(), nil
	}
	return evaluate(ctx, m, x, n, opt)
}

// PowSemigroup is [PowBig] where there is no identity. It returns [ErrExponent]
// unless n ≥ 1.
func PowSemigroup[T any](s Semigroup[T], x T, n *big.Int) (T, error) {
	if err := checkPositive(n); err != nil {
		var zero T
		return zero, err
	}
	return evaluate(context.Background(), s, x, n, Options[T]{})
}
