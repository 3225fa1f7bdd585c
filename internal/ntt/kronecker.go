package ntt

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/footprint"
)

// MulExact returns x·y for polynomials over the integers that are not empty. Its coefficients are new.
func MulExact(x, y []*big.Int) []*big.Int {
	// Packing pads the small factor to the size of the large, so it does not pay
	// for few coefficients, or for a few more that are short.
	terms, xBits, yBits := min(len(x), len(y)), Longest(x), Longest(y)
	if terms > 2 && (terms > 16 || min(xBits, yBits) > 1024/terms) {
		// A coefficient is a sum of that many terms, and has a sign.
		return kronecker(x, y, xBits+yBits+bits.Len(uint(terms))+1)
	}
	z := make([]*big.Int, len(x)+len(y)-1)
	for i := range z {
		z[i] = new(big.Int)
	}
	var term big.Int
	for i := range x {
		for k := range y {
			z[i+k].Add(z[i+k], MulInt(&term, x[i], y[k]))
		}
	}
	return z
}

// ExactBytes returns the memory that [MulExact] takes for a product whose coefficients have the given count and bits.
// Each takes its room in one long integer, and then a big.Int of its own.
func ExactBytes(count, bits float64) float64 {
	bytes := 8 * count * math.Ceil((bits+math.Log2(count))/64)
	return 50*count + 19*bytes + footprint.Workspaces(8*bytes)
}

// kronecker multiplies the values of x and y at 2^width, and reads x·y from the digits.
func kronecker(x, y []*big.Int, width int) []*big.Int {
	a := Substitute(x, width)
	b := a
	if len(x) != len(y) || &x[0] != &y[0] {
		b = Substitute(y, width)
	}
	z := make([]*big.Int, len(x)+len(y)-1)
	Coefficients(z, MulInt(new(big.Int), a, b), width)
	return z
}

// A place is that of a bit in a number, which may have more bits than an int can count.
type place struct{ word, bit int }

func (p place) plus(width int) place {
	bit := uint(p.bit + width)
	return place{p.word + int(bit/arith.WordBits), int(bit % arith.WordBits)}
}

// Substitute returns the value of x at 2^width, which must be above the size of each coefficient.
func Substitute(x []*big.Int, width int) *big.Int {
	n := int(int64(len(x))*int64(width)/arith.WordBits) + 2
	parts, at := make([]big.Word, 2*n), place{} // the positive terms, and then the negative ones
	for _, c := range x {
		slot := parts[at.word+n&(c.Sign()>>1):]
		for i, w := range c.Bits() {
			slot[i] |= w << (uint(at.bit) % arith.WordBits)
			slot[i+1] = w >> 1 >> (^uint(at.bit) % arith.WordBits)
		}
		at = at.plus(width)
	}
	z := new(big.Int).SetBits(parts[:n:n])
	return z.Sub(z, new(big.Int).SetBits(parts[n:]))
}

// Coefficients sets z to the polynomial that has the given value at 2^width, and coefficients below 2^(width-1) in size.
// Those are new, and share their allocations.
func Coefficients(z []*big.Int, value *big.Int, width int) {
	n, rest := arith.Words(width), value.Bits()
	topBit := uint(width-1) % arith.WordBits
	mask := big.Word(2)<<topBit - 1
	coeffs, memory := make([]big.Int, len(z)), make([]big.Word, len(z)*n)
	var borrowed big.Word
	for k, at := 0, (place{}); k < len(z); k, at = k+1, at.plus(width) {
		digit, slot := memory[k*n:][:n:n], rest[min(at.word, len(rest)):]

		// A digit in the upper half is a negative one that borrowed from the next. Its size is its complement, plus 1 unless it lent.
		borrows := arith.WordAt(slot, at.bit+width-1) & 1
		carry := borrows ^ borrowed
		for i := range digit {
			w := arith.WordAt(slot, at.bit+i*arith.WordBits) ^ -borrows
			if i == n-1 {
				w &= mask
			}
			digit[i], carry = arith.AddWords(w, 0, carry)
		}
		if z[k] = coeffs[k].SetBits(digit); (borrows == 1) != (value.Sign() < 0) {
			z[k].Neg(z[k])
		}
		borrowed = borrows
	}
}

// Longest returns the bits of the longest number.
func Longest(x []*big.Int) (bits int) {
	for _, c := range x {
		bits = max(bits, c.BitLen())
	}
	return bits
}
