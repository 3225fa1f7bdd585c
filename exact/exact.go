// Package exact computes powers with no modulus and no rounding: of big
// integers, of fractions, and of machine integers, which never wrap. A power of
// a [big.Float] is rounded just once, at the end.
//
// Long products and [Decimal] use Fourier and number-theoretic transforms, and for millions
// of digits are many times faster than math/big's.
//
// A destination z may be nil, hold an old value, or be an argument. It is not
// changed when there is an error. 0^0 is 1.
package exact

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/ntt"
)

// MaxBits is the length of the longest power that is computed.
const MaxBits = 1 << 31

var (
	// ErrTooLarge reports a power of more than [MaxBits] bits, which is judged
	// before any memory is taken.
	ErrTooLarge = errors.New("exact: the result passes the limit of 2^31 bits")
	// ErrOverflow reports a power that does not fit in its type.
	ErrOverflow = errors.New("exact: the result overflows")
	// ErrNotInteger reports a negative exponent that would make a fraction. See [PowRat].
	ErrNotInteger = errors.New("exact: the result is not an integer")
	// ErrDivisionByZero reports 0 to a negative power.
	ErrDivisionByZero = errors.New("exact: division by zero")
)

// Pow sets z = x^n and returns z. The bases 0, 1 and -1 take an n of any length.
// It returns [ErrTooLarge], or for a negative n [ErrNotInteger] or [ErrDivisionByZero].
func Pow(z, x, n *big.Int) (*big.Int, error) {
	if n.Sign() < 0 || !isShort(x.Bits(), n.Bits()) {
		return PowContext(context.Background(), z, x, n, nil)
	}
	if z == nil {
		z = new(big.Int)
	}
	times := uint(n.Bits()[0])
	negative := x.Sign() < 0 && times%2 == 1
	if raiseShort(z, x.Bits(), times); negative {
		z.Neg(z)
	}
	return z, nil
}

// PowContext is [Pow] for powers that take long. After each product it returns
// ctx.Err() if ctx is done, and calls progress, if that is not nil, with the work
// done out of a total. The last product is about half of the work.
func PowContext(ctx context.Context, z, x, n *big.Int, progress func(done, total uint64)) (*big.Int, error) {
	if err := check(x, n); err != nil {
		return nil, err
	}
	if n.Sign() < 0 && x.BitLen() > 1 {
		return nil, ErrNotInteger
	}
	if z == nil {
		z = new(big.Int)
	}
	return raise(ctx, z, x, magnitude(n), progress)
}

// PowRat sets z = x^n and returns z, for n of either sign. It returns [ErrTooLarge]
// if the numerator or the denominator would be, and [ErrDivisionByZero].
func PowRat(z, x *big.Rat, n *big.Int) (*big.Rat, error) {
	if err := cmp.Or(check(x.Num(), n), check(x.Denom(), n)); err != nil {
		return nil, err
	}
	times, invert := magnitude(n), n.Sign() < 0
	if z == nil {
		z = new(big.Rat)
	}
	if z != x {
		z.Set(x)
	}
	// The powers share no factor, and SetFrac would take quadratic time to learn that.
	for _, part := range []*big.Int{z.Num(), z.Denom()} {
		_, _ = raise(context.Background(), part, part, times, nil) // only the context can fail
	}
	if invert {
		z.Inv(z)
	}
	return z, nil
}

// magnitude returns |n| if that is a word. Only 0, 1 and -1 pass check with a longer one, so it becomes 2 or 3.
func magnitude(n *big.Int) uint {
	if len(n.Bits()) > 1 {
		return uint(2 + n.Bits()[0]&1)
	}
	return uint(arith.WordAt(n.Bits(), 0))
}

// check refuses x^|n| if it is too large, and 0 to a negative n.
func check(x, n *big.Int) error {
	switch {
	case x.Sign() == 0 && n.Sign() < 0:
		return ErrDivisionByZero
	case x.BitLen() <= 1, n.BitLen()+bits.Len(uint(x.BitLen())) < 30:
		return nil
	}
	// The length of a big.Int must also fit in an int.
	if log2Power(x, n) >= min(MaxBits, math.MaxInt) {
		return ErrTooLarge
	}
	return nil
}

// log2Power estimates log2 |x|^|n| from the top bits of x.
func log2Power(x, n *big.Int) float64 {
	shift := max(x.BitLen()-64, 0)
	top, _ := new(big.Int).Rsh(x, uint(shift)).Float64()
	times, _ := n.Float64()
	return (math.Log2(math.Abs(top)) + float64(shift)) * math.Abs(times)
}

// raise sets z = x^n, which has passed check, and returns z. It goes left to right, so that one
// factor of every multiplication is short, and factors of two become one shift.
func raise(ctx context.Context, z, x *big.Int, n uint, progress func(done, total uint64)) (*big.Int, error) {
	switch {
	case n == 0, x.BitLen() == 1 && n%2 == 0:
		return z.SetInt64(1), nil
	case x.BitLen() <= 1:
		return z.Set(x), nil
	}
	a := newAccumulator()
	defer a.release()
	odd, twos, negative := x.Bits(), x.TrailingZeroBits(), x.Sign() < 0 && n%2 == 1
	if twos > 0 {
		odd = a.base.Rsh(x, twos).Bits()
	}
	if uint(len(odd))*n > bufferWords {
		a.squarer.Bits = int(log2Power(new(big.Int).SetBits(odd), new(big.Int).SetUint64(uint64(n))) / 2)
	}
	a.set(odd)
	for i := bits.Len(n) - 1; i >= 0; i-- {
		if n>>i > 1 {
			if a.square(); n>>i&1 == 1 {
				a.multiply(odd)
			}
		}
		if progress != nil {
			progress(uint64(n>>i), uint64(n))
		}
		if err := cores.Poll(ctx); err != nil {
			return nil, err
		}
	}
	if a.moveTo(z); twos > 0 {
		z.Lsh(z, twos*n)
	}
	if negative {
		z.Neg(z)
	}
	return z, nil
}

// Decimal returns x.String().
func Decimal(x *big.Int) string { return string(ntt.AppendDecimal(nil, x)) }
