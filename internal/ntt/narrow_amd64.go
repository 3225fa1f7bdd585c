//go:build !purego

package ntt

import (
	"math/bits"

	"github.com/binpow/binpow/internal/cpu"
)

// A narrowFraction takes the steps of a [Fraction] that cut nothing, mod a prime p < 2^30 that is its own field. Its values have 32
// bits, so that AVX2 takes eight at a time where doubles give four. [field.foldPairs] and [transformer.extend] are its twins.
//
// The values are in Montgomery form with R = 2^32, and have the bounds of [field.stageGo]. A product of one below
// 4p by one below p, or of two below 2p, is below 2p. Each group of 16 has its even ones first, as the last stage leaves them.
type narrowFraction struct {
	*field
	values [2][]uint32          // of the numerator and the denominator
	roots  [directions][]uint32 // w(k), below p
	excess uint64               // by which the numerator is too large, since a step does not halve it
}

// narrowLeaf is the longest block that is transformed a stage at a time.
const narrowLeaf = 4096

// hasNarrow reports whether a narrowFraction is the fastest way, for transforms of the given size in f.
func (f *field) hasNarrow(size int) bool { return cpu.AVX2 && !cpu.IFMA && f.M < 1<<30 && size >= 64 }

// dealt returns the place of value i.
func dealt(i int) int { return i&^15 | i&1<<3 | i&15>>1 }

// newNarrowFraction takes over the given values, and destroys them.
func newNarrowFraction(f *field, values [2][]uint64) *narrowFraction {
	n, r := &narrowFraction{field: f, excess: 1}, f.Word(1<<32)
	for i, x := range values {
		f.combine(x, x, x, r, 0, 0)
		z := make([]uint32, len(x))
		for k, value := range x {
			z[dealt(k)] = uint32(value)
		}
		n.values[i] = z
	}
	for d := range directions {
		w := make([]uint32, len(values[0])/2)
		w[0] = uint32(r)
		for k := 1; k < 8; k++ {
			w[k] = uint32(f.Mul(uint64(w[k&(k-1)]), f.roots[d].ofBit[bits.TrailingZeros(uint(k))]))
		}
		for k := 8; k < len(w); k *= 2 {
			n.scale(w[k:2*k], w, f.roots[d].ofBit[bits.TrailingZeros(uint(k))])
		}
		n.roots[d] = w
	}
	return n
}

// widen gives the values back, as a Fraction has them.
func (n *narrowFraction) widen(values [2][]uint64) {
	for i, z := range values {
		for k := range z {
			z[k] = uint64(n.values[i][dealt(k)])
		}
		divisor := n.Mul([2]uint64{n.excess, 1}[i], 1<<32)
		n.combine(z, z, z, n.enter(n.enter(n.reciprocal(divisor))), 0, 0)
	}
}

// halve is [Fraction.Halve].
func (n *narrowFraction) halve(parity int) {
	num, den, fold := n.values[0], n.values[1], foldEven32
	if parity == 1 {
		fold = foldOdd32
	}
	half := len(num) / 2
	for k := 0; k < half; k += maxCall {
		fold(&num[k], &den[k], &num[2*k], &den[2*k], &n.roots[backward][k], min(half-k, maxCall), n.M, -n.inverse)
	}
	n.excess = n.Add(n.excess, n.excess)
	for _, x := range n.values {
		n.inverseOf(x[half:], x[:half], 0, n.M-(n.M-1)/uint64(half))
		n.forward(x[half:], 1)
	}
}

// scale sets z = c·x, below p.
func (n *narrowFraction) scale(z, x []uint32, c uint64) {
	x, c = x[:len(z)], n.Word(c<<32)
	for at := 0; at < len(z); at += maxCall {
		scale32(&z[at], &x[at], min(len(z)-at, maxCall), c, n.M, -n.inverse)
	}
}

// forward replaces the coefficients in block k by its values.
func (n *narrowFraction) forward(x []uint32, k int) {
	half := len(x) / 2
	if len(x) > narrowLeaf {
		n.stage(forward, x, k, half)
		n.forward(x[:half], 2*k)
		n.forward(x[half:], 2*k+1)
		return
	}
	for ; half >= 8; half /= 2 {
		n.stage(forward, x, k, half)
	}
	forwardShort32(&x[0], &n.roots[forward][0], k*(len(x)/16), len(x)/16, n.M, -n.inverse)
}

// inverseOf sets z to c·len(z) times the coefficients of block k, from its values x.
func (n *narrowFraction) inverseOf(z, x []uint32, k int, c uint64) {
	if half := len(z) / 2; len(z) > narrowLeaf {
		n.inverseOf(z[:half], x[:half], 2*k, c)
		n.inverseOf(z[half:], x[half:], 2*k+1, c)
		n.stage(backward, z, k, half)
		return
	}
	n.scale(z, x, c)
	inverseShort32(&z[0], &n.roots[backward][0], k*(len(z)/16), len(z)/16, n.M, -n.inverse)
	for half := 8; half < len(z); half *= 2 {
		n.stage(backward, z, k, half)
	}
}

// stage does the butterflies within block k, on its parts of 2·half values each.
func (n *narrowFraction) stage(d direction, x []uint32, k, half int) {
	blocks, kernel := len(x)/(2*half), forward32
	if d == backward {
		kernel = inverse32
	}
	for at := 0; at < half; at += maxCall {
		kernel(&x[at], &n.roots[d][k*blocks:][:blocks][0], blocks, half, min(half-at, maxCall), n.M, -n.inverse)
	}
}

//go:noescape
func forward32(x, roots *uint32, blocks, half, count int, p, inverse uint64)

//go:noescape
func inverse32(x, roots *uint32, blocks, half, count int, p, inverse uint64)

//go:noescape
func forwardShort32(x, roots *uint32, first, groups int, p, inverse uint64)

//go:noescape
func inverseShort32(x, roots *uint32, first, groups int, p, inverse uint64)

//go:noescape
func scale32(z, x *uint32, n int, c, p, inverse uint64)

//go:noescape
func foldEven32(newNum, newDen, num, den, roots *uint32, n int, p, inverse uint64)

//go:noescape
func foldOdd32(newNum, newDen, num, den, roots *uint32, n int, p, inverse uint64)
