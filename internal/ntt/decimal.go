package ntt

import (
	"bytes"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/binpow/binpow/internal/fft"
)

// leafLimbs is a length in base 2^64 that takes just under leafWidth limbs in base
// 10^19. So the products that join such pieces fill their transforms.
const leafLimbs, leafWidth, limbPlaces = 4032, 4096, 19

// AppendDecimal appends the decimal form of x to text.
//
// It carries on where [fft.Decimal] ends, and joins pieces in the same way.
func AppendDecimal(text []byte, x *big.Int) []byte {
	if x.BitLen() < 64*fft.MinWords() {
		return x.Append(text, 10)
	}
	if x.Sign() < 0 {
		text = append(text, '-')
	}
	xs := limbs(x)
	if len(xs) > fft.MaxDecimalLimbs {
		return appendLimbs(text, toDecimal(xs))
	}
	places := make([]byte, len(xs)*(limbPlaces+1))
	fft.Decimal(places, xs)
	return append(text, bytes.TrimLeft(places, "0")...)
}

// toDecimal returns x, which is not empty, in base 10^19.
func toDecimal(x []uint64) []uint64 {
	width, places := leafWidth, make([]byte, leafWidth*limbPlaces) // of a piece in decimal
	pieces := (len(x) + leafLimbs - 1) / leafLimbs
	z := make([]uint64, pieces*width)
	for i := range pieces {
		convertLeaf(z[i*width:], places, x[i*leafLimbs:min((i+1)*leafLimbs, len(x))])
	}
	weight := make([]uint64, width)
	convertLeaf(weight, places, append(make([]uint64, leafLimbs), 1))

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

// convertLeaf writes leafWidth decimal limbs of x to z, by way of their places.
func convertLeaf(z []uint64, places []byte, x []uint64) {
	fft.Decimal(places, x)
	for i := range z[:leafWidth] {
		var limb uint64
		for _, c := range places[len(places)-(i+1)*limbPlaces:][:limbPlaces] {
			limb = 10*limb + uint64(c-'0')
		}
		z[i] = limb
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
	top := len(x) - 1
	for x[top] == 0 {
		top--
	}
	text = strconv.AppendUint(text, x[top], 10)
	text = append(text, make([]byte, top*limbPlaces)...)
	for i, limb := range x[:top] {
		group := text[len(text)-(i+1)*limbPlaces:][:limbPlaces]
		for j := limbPlaces - 1; j >= 0; j-- {
			group[j], limb = '0'+byte(limb%10), limb/10
		}
	}
	return text
}
