// Package oneword is arithmetic mod a number of up to 64 bits. It stands apart from
// package ring because its numbers live in registers, and a call would cost more
// than a product.
package oneword

import (
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/arith/short"
)

// A Modulus is any modulus from 1 to 2^64 - 1, split as odd·2^k. Powers run
// in Montgomery form mod the odd part, with R = 2^64, and in plain machine
// arithmetic mod 2^k.
type Modulus struct {
	odd     uint64
	inverse uint64 // 1/odd mod R
	lowMask uint64 // 2^k - 1
	rr      uint64 // R² mod odd; 0 unless ForReuse made this value
}

// New prepares m, which must not be zero.
func New(m uint64) Modulus {
	odd := m >> bits.TrailingZeros64(m)
	return Modulus{odd: odd, inverse: arith.Inverse64(odd), lowMask: m&-m - 1}
}

// Value returns m, which is 0 for the zero Modulus.
func (m Modulus) Value() uint64 { return m.odd * (m.lowMask + 1) }

// ForReuse spends two divisions now, so that Enter needs none.
func (m Modulus) ForReuse() Modulus {
	m.rr = m.Enter(m.Enter(1))
	return m
}

// Enter returns x·R mod the odd part.
func (m Modulus) Enter(x uint64) uint64 {
	if m.rr != 0 {
		return m.Mul(x, m.rr)
	}
	if x >= m.odd {
		x %= m.odd
	}
	_, x = bits.Div64(x, 0, m.odd)
	return x
}

// Product returns x·y mod m.
func (m Modulus) Product(x, y uint64) uint64 { return m.join(m.Mul(m.Enter(x), y), x*y) }

// Sub returns x - y mod the odd part, for x and y below it.
func (m Modulus) Sub(x, y uint64) uint64 {
	z := x - y
	if x < y {
		z += m.odd
	}
	return z
}

// join returns the residue that is z mod the odd part and low mod 2^k, for z < odd.
func (m Modulus) join(z, low uint64) uint64 { return z + m.odd*((low-z)*m.inverse&m.lowMask) }

// Mul returns x·y/R mod the odd part, fully reduced, for x·y < odd·R.
func (m Modulus) Mul(x, y uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	qm, _ := bits.Mul64(lo*m.inverse, m.odd)
	return m.Sub(hi, qm)
}

// Exp returns x^y mod m, where y is a natural number in words.
func (m Modulus) Exp(x uint64, y []arith.Word) uint64 {
	var z uint64
	if m.odd > 1 {
		z = m.expOdd(x, y)
	}
	if m.lowMask != 0 {
		z = m.join(z, m.expLow(x, y))
	}
	return z
}

// expOddGo goes right to left, where the multiplications run in the shadow of
// the squarings. z stays out of Montgomery form, since z·(x·R)/R is z·x.
func (m Modulus) expOddGo(x uint64, y []arith.Word) uint64 {
	x, one, z := m.Enter(x), m.Enter(1), uint64(1)
	for i, w := range y {
		n := arith.WordBits
		if i == len(y)-1 {
			n = bits.Len(uint(w))
		}
		for range n {
			factor := one
			if w&1 == 1 {
				factor = x
			}
			w >>= 1
			x = m.Mul(x, x)
			z = m.Mul(z, factor)
		}
	}
	return z
}

// expLow returns a number congruent to x^y mod 2^k. Within k squarings x
// becomes 1 if it is odd and 0 if it is even, and stays so.
func (m Modulus) expLow(x uint64, y []arith.Word) uint64 {
	const wordsIn64 = 64 / arith.WordBits
	var e uint64
	for i, w := range y[:min(len(y), wordsIn64)] {
		e |= uint64(w) << (i * arith.WordBits)
	}
	if x&1 == 1 {
		e &= m.lowMask
	} else if e >= 64 || len(y) > wordsIn64 {
		return 0
	}
	return short.WrappingPower64(x, e)
}

// Exp returns x^y mod m, for y > 0 and m > 0. The shortest exponents are done
// before Montgomery form could be set up.
func Exp(x uint64, y []arith.Word, m uint64) uint64 {
	if len(y) > 1 || y[0] > 3 {
		return New(m).Exp(x, y)
	}
	if x >= m {
		x %= m
	}
	z := x
	for range y[0] - 1 {
		hi, lo := bits.Mul64(z, x)
		_, z = bits.Div64(hi, lo, m)
	}
	return z
}

// Inverse returns 1/x mod m, for m > 0, and whether it exists.
func Inverse(x, m uint64) (uint64, bool) {
	// Euclid's algorithm, two steps a round, so that the signs stay put:
	// a ≡ -u·x and b ≡ v·x (mod m). u and v never pass m.
	a, b, u, v := m, x%m, uint64(0), uint64(1)
	for b > 1 {
		a, u = a%b, u+a/b*v
		if a <= 1 {
			return m - u, a == 1
		}
		b, v = b%a, v+b/a*u
	}
	return v % m, b == 1 || m == 1
}
