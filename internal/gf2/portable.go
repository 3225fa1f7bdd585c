package gf2

import "math/bits"

// These are the kernels for processors with no assembly here, and the twins that the assembly is tested against.

// portableKaratsubaWords is the length from which Karatsuba's method beats addMulGo.
const portableKaratsubaWords = 6

// addMulGo sets z += x·y by the schoolbook method. z is as long as x and y together.
func addMulGo(z, x, y []uint64) {
	for j, w := range y {
		if bits.OnesCount64(w) > 8 {
			addMulWord(z[j:], x, w)
			continue
		}
		for ; w != 0; w &= w - 1 {
			addShifted(z[j:], x, uint(bits.TrailingZeros64(w)))
		}
	}
}

// addMulWord sets z += x·y, by products of integers. z has a word more than x.
//
// Each factor is dealt into four parts that have every fourth bit. A column in the product of two parts
// has at most 15 ones, once the lowest four bits of y are set aside. So its sum fits in the four bits
// before the next column, and the lowest of those is the coefficient. A part times the four bits has no carries.
func addMulWord(z, x []uint64, y uint64) {
	const m0, m1, m2, m3 = 0x1111111111111111, 0x2222222222222222, 0x4444444444444444, 0x8888888888888888
	aside := y & 15
	y ^= aside
	y0, y1, y2, y3 := y&m0, y&m1, y&m2, y&m3
	var carry uint64
	z = z[:len(x)+1]
	for i, w := range x {
		x0, x1, x2, x3 := w&m0, w&m1, w&m2, w&m3
		dot := func(a, b, c, d uint64) (hi, lo uint64) {
			h0, l0 := bits.Mul64(x0, a)
			h1, l1 := bits.Mul64(x1, b)
			h2, l2 := bits.Mul64(x2, c)
			h3, l3 := bits.Mul64(x3, d)
			return h0 ^ h1 ^ h2 ^ h3, l0 ^ l1 ^ l2 ^ l3
		}
		hi, lo := dot(aside, aside, aside, aside)
		h, l := dot(y0, y3, y2, y1)
		hi, lo = hi^h&m0, lo^l&m0
		h, l = dot(y1, y0, y3, y2)
		hi, lo = hi^h&m1, lo^l&m1
		h, l = dot(y2, y1, y0, y3)
		hi, lo = hi^h&m2, lo^l&m2
		h, l = dot(y3, y2, y1, y0)
		z[i] ^= lo ^ l&m3 ^ carry
		carry = hi ^ h&m3
	}
	z[len(x)] ^= carry
}

// spreadGo sets z = x². z is twice as long as x.
func spreadGo(z, x []uint64) {
	for i, w := range x {
		// Exchanges of ever shorter fields shuffle the two halves of w into its even and its odd places.
		exchange := func(mask uint64, s uint) {
			t := (w ^ w>>s) & mask
			w ^= t | t<<s
		}
		exchange(0x00000000ffff0000, 16)
		exchange(0x0000ff000000ff00, 8)
		exchange(0x00f000f000f000f0, 4)
		exchange(0x0c0c0c0c0c0c0c0c, 2)
		exchange(0x2222222222222222, 1)
		z[2*i], z[2*i+1] = w&0x5555555555555555, w>>1&0x5555555555555555
	}
}

// packGo fills z with the lowest bits of 64 times as many coefficients.
func packGo(z, coeffs []uint64) {
	for i := range z {
		var w uint64
		c := (*[64]uint64)(coeffs[64*i:])
		for j := 60; j >= 0; j -= 4 {
			w = w<<4 + (c[j]&1 + c[j+1]&1<<1) + (c[j+2]&1+c[j+3]&1<<1)<<2
		}
		z[i] = w
	}
}

// unpackGo sets 64 coefficients for each word of x.
func unpackGo(coeffs, x []uint64) {
	for i, w := range x {
		c := (*[64]uint64)(coeffs[64*i:])
		for j := 0; j <= 60; j, w = j+4, w>>4 {
			c[j], c[j+1], c[j+2], c[j+3] = w&1, w>>1&1, w>>2&1, w>>3&1
		}
	}
}
