package mont

import "github.com/binpow/binpow/internal/arith"

// The vector kernels hold a number as limbs of 52 bits, one limb a word. They
// are used only where a word has 64 bits.
const (
	limbBits      = 52
	limbMask Word = (1<<limbBits - 1) & (1<<arith.WordBits - 1)

	vectorBits = LaneCount * limbBits
)

// toLimbs sets every stride-th word of z to the next limb of x, and ignores any
// that do not fit.
func toLimbs(z, x []Word, stride int) {
	for i, bit := 0, 0; i < len(z); i, bit = i+stride, bit+limbBits {
		z[i] = arith.WordAt(x, bit) & limbMask
	}
}

// fromLimbs undoes toLimbs, for a value that fits in z.
func fromLimbs(z, x []Word, stride int) {
	clear(z)
	for i, bit := 0, uint(0); i < len(x); i, bit = i+stride, bit+limbBits {
		orAt(z, x[i], bit)
	}
}

// orAt writes a limb into z from the given bit up, where z is still zero, and
// ignores any part that does not fit.
func orAt(z []Word, limb Word, bit uint) {
	at, shift := bit/64, bit%64
	if at < uint(len(z)) {
		z[at] |= limb << shift
	}
	if at+1 < uint(len(z)) {
		z[at+1] = limb >> 1 >> (63 - shift)
	}
}
