// Package mod64 is arithmetic mod one machine word: any modulus from 1 to
// 2^64 - 1, odd or even. Nothing overflows, and nothing allocates.
//
// Arguments need not be reduced, and results lie in [0, m). [Reduce] brings a
// negative number into that range. Every function that takes a modulus panics
// if it is zero, as % does, except [NewModulus].
//
// The time taken depends on the values, so this package is not for secrets.
package mod64

import (
	"errors"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/oneword"
)

var (
	// ErrZeroModulus reports a modulus of zero.
	ErrZeroModulus = errors.New("mod64: the modulus is zero")
	// ErrNoInverse reports that a number to be inverted, or raised to a
	// negative power, shares a factor with the modulus. It is [binpow.ErrNoInverse].
	ErrNoInverse = binpow.ErrNoInverse
	// ErrNotPrime reports that Fermat's theorem gave no inverse, although one
	// exists. That proves the modulus composite.
	ErrNotPrime = errors.New("mod64: the modulus is not prime")
	// ErrOverflow reports a product that does not fit in 64 bits.
	ErrOverflow = errors.New("mod64: the product overflows 64 bits")
)

func checkModulus(m uint64) {
	if m == 0 {
		panic(ErrZeroModulus)
	}
}

// Exp returns x^y mod m, by Montgomery multiplication. 0^0 is 1.
func Exp(x, y, m uint64) uint64 {
	checkModulus(m)
	if y == 0 {
		return 1 % m
	}
	words, n := split(y)
	return oneword.Exp(x, words[:n], m)
}

// split returns the words of y, and how many there are below the leading zeros.
func split(y uint64) (words [64 / arith.WordBits]arith.Word, n int) {
	for i := range words {
		words[i] = arith.Word(y >> (i * arith.WordBits))
	}
	return words, arith.Words(bits.Len64(y))
}

// Inverse returns the z for which x·z is 1 mod m, by the extended Euclidean
// algorithm, or [ErrNoInverse] if x and m share a factor.
func Inverse(x, m uint64) (uint64, error) {
	checkModulus(m)
	z, ok := oneword.Inverse(x, m)
	if !ok {
		return 0, ErrNoInverse
	}
	return z, nil
}

// InverseFermat returns x^(p-2) mod p, which for a prime p is the inverse of x.
// It checks that value, so it is never wrong: where it fails it returns
// [ErrNoInverse] if x has no inverse, and otherwise [ErrNotPrime].
// Success does not prove p prime.
func InverseFermat(x, p uint64) (uint64, error) {
	z := Exp(x, max(p, 2)-2, p)
	if Mul(x, z, p) == 1%p {
		return z, nil
	}
	if _, err := Inverse(x, p); err != nil {
		return 0, err
	}
	return 0, ErrNotPrime
}

// Reduce returns x mod m in [0, m), where Go's % would keep the sign of x.
func Reduce(x int64, m uint64) uint64 {
	checkModulus(m)
	if x < 0 {
		return m - 1 - uint64(^x)%m // ^x is -x - 1, which cannot overflow
	}
	return uint64(x) % m
}

// ReduceBig is [Reduce] for an integer of any length.
func ReduceBig(x *big.Int, m uint64) uint64 {
	checkModulus(m)
	var z uint64
	if words := x.Bits(); uint64(arith.Word(m)) == m {
		z = uint64(arith.RemainderWord(words, arith.Word(m)))
	} else { // a word has 32 bits
		for i := len(words) - 1; i >= 0; i-- {
			_, z = bits.Div64(z>>32, z<<32|uint64(words[i]), m)
		}
	}
	if x.Sign() < 0 && z != 0 {
		return m - z
	}
	return z
}
