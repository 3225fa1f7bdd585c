package exact

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/interval"
)

// maxDigitsExpBits bounds the exponent for Digits, whose time can grow as its cube.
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
	if length := lengthByLogarithm(x, n); length != nil {
		return length, nil
	}
	// The power is next to a power of ten, or is one.
	for kept := n.BitLen()/3 + 20; ; kept *= 2 {
		a := interval.Arithmetic{Digits: kept}
		power, _ := a.Pow(context.Background(), a.New(x, new(big.Int)), n) // only the context can fail
		if length, known := power.Length(); known {
			return length, nil
		}
	}
}

// lengthByLogarithm returns floor(n·log10 |x|) + 1, for |x| > 1 and n > 0, or nil if that logarithm is too near a whole number.
func lengthByLogarithm(x, n *big.Int) *big.Int {
	// The logarithms are in units of 2^-places, and each is off by less than 5·places of them. So the quotient
	// is off by less than n·length·2^5·places units, which is below 2^(places - 64), as places is below 2^13.
	length := x.BitLen()
	places := uint(n.BitLen() + bits.Len(uint(length)) + 64 + 18)
	ln2 := lnRatio(big.NewInt(2), big.NewInt(1), places)
	ln10 := lnRatio(big.NewInt(5), big.NewInt(4), places)
	ln10.Add(ln10, new(big.Int).Mul(ln2, big.NewInt(3)))

	top := new(big.Int).Abs(x)
	top.Rsh(top, uint(max(length-int(places)-1, 0)))
	z := lnRatio(top, new(big.Int).Lsh(big.NewInt(1), uint(top.BitLen()-1)), places)
	z.Add(z, ln2.Mul(ln2, big.NewInt(int64(length-1))))
	z.Mul(z, n).Lsh(z, 64).Quo(z, ln10)
	if fraction := new(big.Int).And(z, new(big.Int).SetUint64(math.MaxUint64)).Uint64(); fraction < 4 || fraction > math.MaxUint64-4 {
		return nil
	}
	return z.Rsh(z, 64).Add(z, big.NewInt(1))
}

// lnRatio returns ln(a/b) in units of 2^-places, for b ≤ a ≤ 2b. That is 2·(t + t³/3 + t⁵/5 + ...), where
// t = (a - b)/(a + b) is at most 1/3. So there are under places/3 + 1 terms, and each is off by less than 3 units.
func lnRatio(a, b *big.Int, places uint) *big.Int {
	u, v := new(big.Int).Sub(a, b), new(big.Int).Add(a, b)
	power := new(big.Int).Lsh(u, places+1)
	power.Quo(power, v)
	u.Mul(u, u)
	v.Mul(v, v)
	var sum, t, k, rest big.Int
	for i := int64(1); power.Sign() != 0; i += 2 {
		t.QuoRem(power, k.SetInt64(i), &rest)
		sum.Add(&sum, &t)
		power.QuoRem(t.Mul(power, u), v, &rest)
	}
	return &sum
}
