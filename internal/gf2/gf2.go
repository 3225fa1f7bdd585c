// Package gf2 is arithmetic on polynomials mod 2, packed 64 coefficients to a word.
//
// Bit i of word j is the coefficient of x^(64j+i). A sum is an exclusive or, and a product is
// that of integers without its carries. Unless a function says otherwise, its arguments may have
// zero words at the top and are left as they were, and its result is new and has none.
//
// Brent, Gaudry, Thomé and Zimmermann, "Faster multiplication in GF(2)[x]", 2008.
package gf2

import "math/bits"

// wordsFor returns the number of words that hold k coefficients.
func wordsFor(k int) int { return (k + 63) / 64 }

// Pack returns the polynomial whose coefficients are the lowest bits of the given ones.
func Pack(coeffs []uint64) []uint64 {
	z, whole := make([]uint64, wordsFor(len(coeffs))), len(coeffs)/64
	pack(z[:whole], coeffs)
	for i, c := range coeffs[64*whole:] {
		z[whole] |= c & 1 << (i & 63)
	}
	return trim(z)
}

// Unpack returns the first k coefficients of x.
func Unpack(x []uint64, k int) []uint64 {
	z, whole := make([]uint64, k), min(k/64, len(x))
	unpack(z, x[:whole])
	if whole < len(x) {
		rest, w := z[64*whole:], x[whole]
		for i := range rest {
			rest[i], w = w&1, w>>1
		}
	}
	return z
}

// Monomial returns x^k.
func Monomial(k int) []uint64 { return lsh([]uint64{1}, k) }

func trim(x []uint64) []uint64 {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// Len returns the degree of x plus 1, or 0 for 0.
func Len(x []uint64) int {
	if x = trim(x); len(x) == 0 {
		return 0
	}
	return 64*len(x) - bits.LeadingZeros64(x[len(x)-1])
}

// wordAt returns the 64 coefficients of x from that of x^k up.
func wordAt(x []uint64, k int) (w uint64) {
	i, s := k/64, uint(k)%64
	if i < len(x) {
		w = x[i] >> s
	}
	if i+1 < len(x) {
		w |= x[i+1] << 1 << (63 - s)
	}
	return w
}

// Rsh returns the quotient of x by x^k.
func Rsh(x []uint64, k int) []uint64 {
	z := make([]uint64, wordsFor(max(Len(x)-k, 0)))
	for i := range z {
		z[i] = wordAt(x, k+64*i)
	}
	return z
}

// lsh returns x·x^k.
func lsh(x []uint64, k int) []uint64 {
	z := make([]uint64, k/64+len(x)+1)
	addShifted(z[k/64:], x, uint(k)%64)
	return trim(z)
}

// cut sets x = x mod x^k, and returns it.
func cut(x []uint64, k int) []uint64 {
	if k/64 < len(x) {
		x[k/64] &= 1<<(k%64) - 1
		clear(x[k/64+1:])
	}
	return trim(x)
}

// add sets z += x, over the length of x.
func add(z, x []uint64) {
	z = z[:len(x)]
	for i, w := range x {
		z[i] ^= w
	}
}

// addShifted sets z += x·x^s, for s < 64. z has a word more than x.
func addShifted(z, x []uint64, s uint) {
	var carry uint64
	z = z[:len(x)+1]
	for i, w := range x {
		z[i] ^= w<<(s&63) | carry
		carry = w >> 1 >> (^s & 63)
	}
	z[len(x)] ^= carry
}

// Add returns x + y.
func Add(x, y []uint64) []uint64 {
	z := make([]uint64, max(len(x), len(y)))
	copy(z, x)
	add(z, y)
	return trim(z)
}
