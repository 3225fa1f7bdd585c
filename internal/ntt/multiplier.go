package ntt

import (
	"math/bits"
	"unsafe"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// MinWords returns the length of factor from which a Multiplier beats Karatsuba's method.
// Where a word has 32 bits there is no Multiplier, and it returns more than any length. See
// BenchmarkCalibrate.
func MinWords() int {
	if arith.WordBits < 64 {
		return 1<<(bits.UintSize-1) - 1
	}
	return intThreshold() / 64
}

// A Multiplier multiplies numbers of one length, in memory that the caller gives it. A factor
// that recurs need be transformed only once. It is immutable.
type Multiplier struct{ layout }

// NewMultiplier returns the Multiplier for whole products of numbers of n words.
func NewMultiplier(n int) Multiplier { return Multiplier{integerLayout(n, n)} }

// NewWrapping returns the Multiplier for products mod B^Len - 1, where B is the word base and
// Len is a power of two from n up.
func NewWrapping(n int) Multiplier {
	l := integerLayout(n, n)
	cyclic := newLayout(newLayout(n).size)
	cyclic.fields = l.fields
	return Multiplier{cyclic}
}

// Len returns the words of a wrapped product.
func (m Multiplier) Len() int { return m.length }

// Room returns the words that a Spectrum takes.
func (m Multiplier) Room() int { return m.room() }

// In returns a Spectrum that lives in the first Room of the words.
func (m Multiplier) In(words []arith.Word) Spectrum { return spectrumIn(asLimbs(words[:m.room()])) }

// Transform sets s to the spectrum of x.
func (m Multiplier) Transform(s Spectrum, x []arith.Word) { m.Forward(s, asLimbs(x)) }

// Product sets z to the lowest words of the product s, which it destroys. z must not be
// longer than both factors together.
func (m Multiplier) Product(z []arith.Word, s Spectrum) {
	if len(z) > m.length {
		m.carry(asLimbs(z), s, binary)
	} else {
		m.carryOut(asLimbs(z), s, binary)
	}
}

// Wrapped sets the Len words of z to the product s, which it destroys. Zero may come out as all ones.
func (m Multiplier) Wrapped(z []arith.Word, s Spectrum) {
	z = z[:m.length]
	low, high := m.carryOut(asLimbs(z), s, binary)
	arith.AddWord(z, arith.AddWord(z, arith.Word(low)))
	arith.AddWord(z, arith.AddWord(z[1:], arith.Word(high)))
}

// asLimbs views words of 64 bits as limbs.
func asLimbs(x []arith.Word) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(x))), len(x)*arith.WordBits/64)
}

// intThreshold returns the bits of the shorter operand from which a transform is faster.
func intThreshold() int {
	switch {
	case cpu.IFMA:
		return 500 * 64
	case cpu.FMA:
		return 300 * 64
	}
	return 2000 * 64
}
