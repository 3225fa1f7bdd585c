package mod64

import (
	"math/big"

	"github.com/binpow/binpow/internal/oneword"
)

// A Modulus is a modulus prepared so that products and powers need no division.
// It is immutable, and safe for concurrent use. It is a [binpow.Monoid] and a
// [binpow.Inverter] on plain uint64 values.
//
// The methods of a Modulus that did not come from [NewModulus] panic.
type Modulus struct{ word oneword.Modulus }

// NewModulus prepares m. It returns [ErrZeroModulus] if m is zero.
func NewModulus(m uint64) (Modulus, error) {
	if m == 0 {
		return Modulus{}, ErrZeroModulus
	}
	return Modulus{oneword.New(m).ForReuse()}, nil
}

// Value returns the modulus.
func (m Modulus) Value() uint64 { return m.word.Value() }

// One returns 1 mod m.
func (m Modulus) One() uint64 { return 1 % m.Value() }

// Mul returns x·y mod m.
func (m Modulus) Mul(x, y uint64) uint64 { return m.word.Product(x, y) }

// Inverse is [Inverse] mod m.
func (m Modulus) Inverse(x uint64) (uint64, error) { return Inverse(x, m.Value()) }

// Exp returns x^y mod m.
func (m Modulus) Exp(x, y uint64) uint64 {
	checkModulus(m.Value())
	words, n := split(y)
	return m.word.Exp(x, words[:n])
}

// ExpBig is [Modulus.Exp] for an exponent of any length and sign. It returns
// [ErrNoInverse] if y is negative and x has no inverse.
func (m Modulus) ExpBig(x uint64, y *big.Int) (z uint64, err error) {
	checkModulus(m.Value())
	if y.Sign() < 0 {
		if x, err = m.Inverse(x); err != nil {
			return 0, err
		}
	}
	return m.word.Exp(x, y.Bits()), nil
}
