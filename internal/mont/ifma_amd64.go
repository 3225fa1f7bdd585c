//go:build !purego

package mont

import "github.com/binpow/binpow/internal/arith"

const (
	// maxVectors bounds an element. A column sums four terms under 2^52 for
	// each limb and must stay under 2^64, which allows 127 vectors. But assembly
	// cannot be preempted, and 96 are about 100 µs of work.
	maxVectors = 96
	// These lengths, in vectors, have straight-line code. Longer ones would
	// outgrow the processor's cache of decoded instructions.
	minStraight, maxStraight = 2, 6
	// maxIFMABits is the longest modulus that the IFMA kernel takes.
	maxIFMABits = maxVectors*vectorBits - 2
)

// ifma is the AVX-512 kernel. An element is a whole number of vectors of
// 52-bit limbs, one limb a word, with 4m ≤ R. tools/asmgen has the method.
//
// An element may be any number below 2m. For q < R, (x·y + q·m)/R is below
// 4m²/R + m ≤ 2m, so no product needs a final subtraction. The same holds with
// any bound from m to R/4 in place of m, which is how secret moduli are served.
//
// Its constants are m, then -1/m mod R, then the limbs of m from the top down,
// then a zero.
type ifma struct{}

func (ifma) prepare(m *Modulus, arena *arith.Arena, calc *arith.Calculator) {
	n := (m.bits + 2 + vectorBits - 1) / vectorBits * LaneCount
	m.size, m.rBits, m.scratchLen = n, n*limbBits, 4*n
	m.constants = arena.Take(3*n + 1)
	if m.secret {
		scratch := calc.Scratch(ifmaScratchLen(n))
		ifmaConstants(m.constants, m.words, scratch, arith.InverseLowSecret)
		clear(scratch)
	} else {
		ifmaConstants(m.constants, m.words, calc.Scratch(ifmaScratchLen(n)), arith.InverseLow)
	}
}

// ifmaConstants fills in the 3n+1 constants for n limbs.
func ifmaConstants(constants, m, scratch []Word, invert func(z, x, scratch []Word)) {
	n := len(constants) / 3
	limbs, reversed := constants[:n], constants[2*n:]
	toLimbs(limbs, m, 1)
	for i, limb := range limbs {
		reversed[n-1-i] = limb
	}
	reversed[n] = 0

	words := arith.Words(n * limbBits)
	padded, inverse := scratch[:words], scratch[words:2*words]
	arith.Set(padded, m)
	invert(inverse, padded, scratch[2*words:])
	arith.Negate(inverse)
	toLimbs(constants[n:2*n], inverse, 1)
}

func ifmaScratchLen(limbs int) int { return 2*limbs + arith.ScratchLen(limbs) }

func (ifma) sharesLanes() {}

func (ifma) speedup(words float64) float64 { return min(words/4.5, 6.5) }

// pack also serves to reduce a longer x mod R.
func (ifma) pack(z, x []Word)   { toLimbs(z, x, 1) }
func (ifma) unpack(z, x []Word) { fromLimbs(z, x, 1) }

func (ifma) sub(r *Ring, z, x, c []Word) {
	x, c, m := x[:len(z)], c[:len(z)], r.constants[:len(z)]
	var borrow, carry int
	for i := range z {
		borrow += int(x[i] - c[i])
		z[i], borrow = Word(borrow)&limbMask, borrow>>limbBits
	}
	for i := range z {
		carry += int(z[i] + m[i]&Word(borrow))
		z[i], carry = Word(carry)&limbMask, carry>>limbBits
	}
}

func (ifma) mul(r *Ring, z, x, y []Word) {
	n := r.size
	if v := n / LaneCount; minStraight <= v && v <= maxStraight {
		productStraight(&z[:n][0], &x[:n][0], &y[:n][0], &r.constants[0], v)
		return
	}
	mulIFMA(&z[:n][0], &x[:n][0], &y[:n][0], &r.constants[0], &r.scratch[0], n/LaneCount)
}

func (ifma) sqr(r *Ring, z, x []Word) {
	n := r.size
	if v := n / LaneCount; minStraight <= v && v <= maxStraight {
		productStraight(&z[:n][0], &x[:n][0], &x[0], &r.constants[0], v)
		return
	}
	sqrIFMA(&z[:n][0], &x[:n][0], &r.constants[0], &r.scratch[0], n/LaneCount)
}

// mulIFMA sets z = (x·y + q·m)/R, where q = -x·y/m mod R, for numbers of v
// vectors. It needs 4v vectors of scratch.
//
//go:noescape
func mulIFMA(z, x, y, constants, scratch *Word, v int)

// productStraight is mulIFMA for v from minStraight to maxStraight. It squares
// faster if x and y are the same pointer.
//
//go:noescape
func productStraight(z, x, y, constants *Word, v int)

// sqrIFMA is mulIFMA of x by itself.
//
//go:noescape
func sqrIFMA(z, x, constants, scratch *Word, v int)
