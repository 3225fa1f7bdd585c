package exact

import (
	"fmt"
	"math/big"

	"github.com/binpow/binpow/internal/ntt"
)

// maxDigitsExpBits bounds the exponent for Digits, whose time grows as its cube.
const maxDigitsExpBits = 1 << 12

// Digits returns the number of decimal digits of x^n, with no sign, and 1 for 0.
// It does not compute the power, so that may be far beyond [MaxBits]. It returns
// [ErrTooLarge] if n has over 4096 bits, and otherwise fails as [Pow] does.
func Digits(x, n *big.Int) (*big.Int, error) {
	switch {
	case x.Sign() == 0 && n.Sign() < 0:
		return nil, ErrDivisionByZero
	case x.BitLen() <= 1 || n.Sign() == 0:
		return big.NewInt(1), nil
	case n.Sign() < 0:
		return nil, ErrNotInteger
	case n.BitLen() > maxDigitsExpBits:
		return nil, fmt.Errorf("%w, and its digits are counted only for an exponent of up to 4096 bits", ErrTooLarge)
	}
	// The power lies between one rounded down at each step and one rounded up. They
	// agree once they keep enough digits to tell it from a power of ten.
	text := Decimal(new(big.Int).Abs(x))
	for kept := n.BitLen()/3 + 20; ; kept *= 2 {
		if low := roundedDigits(text, n, kept, false); low.Cmp(roundedDigits(text, n, kept, true)) == 0 {
			return low, nil
		}
	}
}

// A rounded is mantissa·10^exponent.
type rounded struct{ mantissa, exponent big.Int }

// set makes r the number with these digits times 10^r.exponent, keeping only so many.
func (r *rounded) set(digits string, kept int, up bool) {
	kept = min(kept, len(digits))
	r.mantissa.SetString(digits[:kept], 10)
	r.exponent.Add(&r.exponent, big.NewInt(int64(len(digits)-kept)))
	for _, digit := range digits[kept:] {
		if up && digit != '0' {
			r.mantissa.Add(&r.mantissa, big.NewInt(1))
			break
		}
	}
}

func roundedDigits(base string, n *big.Int, kept int, up bool) *big.Int {
	var x, z rounded
	x.set(base, kept, up)
	z.mantissa.SetInt64(1)
	for i := n.BitLen() - 1; i >= 0; i-- {
		ntt.MulInt(&z.mantissa, &z.mantissa, &z.mantissa)
		if z.exponent.Lsh(&z.exponent, 1); n.Bit(i) == 1 {
			ntt.MulInt(&z.mantissa, &z.mantissa, &x.mantissa)
			z.exponent.Add(&z.exponent, &x.exponent)
		}
		z.set(Decimal(&z.mantissa), kept, up)
	}
	return new(big.Int).Add(&z.exponent, big.NewInt(int64(len(Decimal(&z.mantissa)))))
}
