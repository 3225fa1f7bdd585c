package ntt

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/binpow/binpow/internal/cpu"
)

// intThreshold returns the bits of the shorter operand from which a transform
// beats math/big. See BenchmarkCalibrate.
func intThreshold() int {
	switch {
	case cpu.IFMA:
		return 500 * 64
	case cpu.FMA:
		return 900 * 64
	}
	return 2000 * 64
}

// MulInt sets z = x·y and returns z. z may be x or y.
func MulInt(z, x, y *big.Int) *big.Int {
	if min(x.BitLen(), y.BitLen()) < intThreshold() {
		return z.Mul(x, y)
	}
	xs, ys, negative := limbs(x), limbs(y), x.Sign() != y.Sign()
	l, product := integerLayout(len(xs), len(ys)), make([]uint64, len(xs)+len(ys))
	l.carry(product, l.product(xs, ys), binary)
	if z.SetBits(words(product)); negative {
		z.Neg(z)
	}
	return z
}

// A Squarer squares ever longer numbers in one Spectrum. A new one for each square
// would take twice the memory in all, and every new page costs a fault.
type Squarer struct {
	// Bits is about the length of the last number to be squared.
	Bits int

	room Spectrum
}

// Square sets z = z².
func (s *Squarer) Square(z *big.Int) {
	if z.BitLen() < intThreshold() {
		z.Mul(z, z)
		return
	}
	x := limbs(z)
	l, square := integerLayout(len(x), len(x)), make([]uint64, 2*len(x))
	if !l.fits(s.room) {
		longest := max(len(x), s.Bits/64+1)
		s.room = integerLayout(longest, longest).NewSpectrum()
	}
	l.Forward(s.room, x)
	l.Mul(s.room, s.room, s.room)
	l.carry(square, s.room, binary)
	z.SetBits(words(square))
}

// limbs returns |x| in base 2^64, which the caller must not change.
func limbs(x *big.Int) []uint64 {
	ws := x.Bits()
	if bits.UintSize == 64 {
		return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(ws))), len(ws))
	}
	z := make([]uint64, (len(ws)+1)/2)
	for i, w := range ws {
		z[i/2] |= uint64(w) << (i % 2 * 32)
	}
	return z
}

// words undoes limbs, and may share memory with x.
func words(x []uint64) []big.Word {
	if bits.UintSize == 64 {
		return unsafe.Slice((*big.Word)(unsafe.Pointer(unsafe.SliceData(x))), len(x))
	}
	z := make([]big.Word, 2*len(x))
	for i := range z {
		z[i] = big.Word(x[i/2] >> (i % 2 * 32))
	}
	return z
}

// integerLayout returns the layout for a product of so many limbs by so many.
// That takes three primes, and four once the shorter passes about four million.
func integerLayout(x, y int) layout {
	l := newLayout(x + y - 1)
	l.fields = fieldsFor(128 + math.Log2(float64(min(x, y))))
	return l
}

// A radix is the base of limbs. 0 stands for 2^64.
type radix uint64

const (
	binary  radix = 0
	decimal radix = 1e19
)

// carry sets z to the product s of two numbers in the radix, and destroys s. z is
// as long as both together.
func (l layout) carry(z []uint64, s Spectrum, base radix) {
	n := len(z) - 1
	digits := l.digits(s, 0, n)
	d0, d1, d2 := digits[0][:n], digits[1][:n], digits[2][:n]
	var low, high uint64 // what is carried
	for i := range n {
		// By Horner's rule in the primes. The coefficient is below 2^160, so it fits in c2:c1:c0.
		hi, lo := uint64(0), d2[i]
		if len(l.fields) == 4 {
			hi, lo = mulAdd(digits[3][i], primes[2], lo)
		}
		c1, c0 := mulAdd(lo, primes[1], d1[i])
		c1 += hi * primes[1]
		up, c0 := mulAdd(c0, primes[0], d0[i])
		c2, c1 := mulAdd(c1, primes[0], up)

		c0, carry := bits.Add64(c0, low, 0)
		c1, carry = bits.Add64(c1, high, carry)
		c2 += carry
		if base == binary {
			z[i], low, high = c0, c1, c2
		} else {
			high, c1 = bits.Div64(c2, c1, uint64(base))
			low, z[i] = bits.Div64(c1, c0, uint64(base))
		}
	}
	z[n] = low
}

func mulAdd(x, y, c uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, c, 0)
	return hi + carry, lo
}
