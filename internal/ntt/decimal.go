package ntt

import (
	"math/big"
	"math/bits"
	"strconv"
)

// leafLimbs is a length in base 2^64 that takes just under 64 limbs in base
// 10^19. So the products that join such pieces fill their transforms.
const leafLimbs = 63

// AppendDecimal appends the decimal form of x to text.
//
// It divides only short pieces. Two neighbors are then joined as high·2^k + low, in
// decimal arithmetic, where all the joins of one round share the spectrum of 2^k.
func AppendDecimal(text []byte, x *big.Int) []byte {
	if x.BitLen() < 4*intThreshold() {
		return x.Append(text, 10)
	}
	if x.Sign() < 0 {
		text = append(text, '-')
	}
	return appendLimbs(text, toDecimal(limbs(x)))
}

// toDecimal returns x, which is not empty, in base 10^19.
func toDecimal(x []uint64) []uint64 {
	width := leafLimbs + 1 // of a piece in decimal
	pieces := (len(x) + leafLimbs - 1) / leafLimbs
	z := make([]uint64, pieces*width)
	for i := range pieces {
		divideOut(z[i*width:], x[i*leafLimbs:min((i+1)*leafLimbs, len(x))])
	}
	weight := make([]uint64, width)
	divideOut(weight, append(make([]uint64, leafLimbs), 1))

	for ; width < len(z); width *= 2 {
		l := integerLayout(width, min(width, len(z)-width))
		scale, s, product := l.NewSpectrum(), l.NewSpectrum(), make([]uint64, 2*width)
		l.Forward(scale, weight)
		for at := 0; at+width < len(z); at += 2 * width {
			pair := z[at:min(at+2*width, len(z))]
			l.Forward(s, pair[width:])
			l.Mul(s, s, scale)
			l.carry(product[:len(pair)], s, decimal)
			clear(pair[width:])
			addDecimal(pair, product)
		}
		if 2*width < len(z) {
			l.Mul(s, scale, scale)
			l.carry(product, s, decimal)
			weight = product
		}
	}
	return z
}

// divideOut writes the decimal limbs of up to leafLimbs+1 binary ones to z.
func divideOut(z, x []uint64) {
	var rest [leafLimbs + 1]uint64
	// Two divisions follow each other down the number, so that neither waits alone.
	for n := copy(rest[:], x); ; z = z[2:] {
		for n > 0 && rest[n-1] == 0 {
			n--
		}
		if n == 0 {
			return
		}
		var first, second, q uint64
		for i := n - 1; i >= 0; i-- {
			q, first = bits.Div64(first, rest[i], uint64(decimal))
			rest[i], second = bits.Div64(second, q, uint64(decimal))
		}
		z[0], z[1] = first, second
	}
}

// addDecimal sets z += x, for a sum that fits.
func addDecimal(z, x []uint64) {
	var borrow uint64 = 1 // that is, no carry
	for i, limb := range x[:len(z)] {
		// z + x + carry - 10^19, without overflow.
		var sum uint64
		sum, borrow = bits.Sub64(z[i], uint64(decimal)-1-limb, borrow)
		z[i] = sum + uint64(decimal)&-borrow
	}
}

// appendLimbs appends a number in base 10^19 that is not zero.
func appendLimbs(text []byte, x []uint64) []byte {
	const digits = 19
	top := len(x) - 1
	for x[top] == 0 {
		top--
	}
	text = strconv.AppendUint(text, x[top], 10)
	text = append(text, make([]byte, top*digits)...)
	for i, limb := range x[:top] {
		group := text[len(text)-(i+1)*digits:][:digits]
		for j := digits - 1; j >= 0; j-- {
			group[j], limb = '0'+byte(limb%10), limb/10
		}
	}
	return text
}
