package mod64

import (
	"math/bits"

	"github.com/binpow/binpow/internal/oneword"
)

// Mul returns x·y mod m, by dividing the 128-bit product. That is the fastest
// way to one product. For many under one modulus, see [Modulus.Mul].
func Mul(x, y, m uint64) uint64 {
	checkModulus(m)
	hi, lo := bits.Mul64(x, y)
	if hi >= m {
		hi %= m
	}
	_, z := bits.Div64(hi, lo, m)
	return z
}

// MulPlain is [Mul] as it is most often written, (x % m) * (y % m) % m. Where
// that would wrap, which takes a modulus above 2^32, it returns [ErrOverflow].
func MulPlain(x, y, m uint64) (uint64, error) {
	checkModulus(m)
	hi, lo := bits.Mul64(x%m, y%m)
	if hi != 0 {
		return 0, ErrOverflow
	}
	return lo % m, nil
}

// MulPeasant is [Mul] by Russian-peasant multiplication, which is the binary
// method with addition in place of multiplication. It needs no wide product,
// and is here for comparison: it takes up to 64 rounds.
func MulPeasant(x, y, m uint64) uint64 {
	checkModulus(m)
	var z uint64
	for x, y = x%m, y%m; y > 0; x, y = add(x, x, m), y>>1 {
		z = add(z, x&-(y&1), m)
	}
	return z
}

// add returns x + y mod m, for x and y below m.
func add(x, y, m uint64) uint64 {
	z, borrow := bits.Sub64(x, m-y, 0)
	return z + m&-borrow
}

// MulMontgomery is [Mul] by one step of the method that [Exp] uses. It is here
// for comparison: the set-up pays only over many products.
func MulMontgomery(x, y, m uint64) uint64 {
	checkModulus(m)
	return oneword.New(m).Product(x, y)
}
