//go:build !purego

package mont

import (
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

const (
	// foldedSpareBits is how much longer than m R must be.
	foldedSpareBits = 9
	// maxFoldedRows bounds a stage. Its table then has 32 KiB, most of the first cache.
	maxFoldedRows = 64
	// maxFoldedBits is the longest modulus that the folding kernel takes.
	maxFoldedBits = 10*vectorBits - foldedSpareBits
)

// folded is the AVX-512 kernel for a long chain of products on public values. It
// reduces with a table of 1/B^i mod m, for B = 2^52; tools/asmgen has the method.
// An element is n limbs, padded with zeros to whole vectors, and R = B^n.
//
// An element may be any number below 128m. A stage adds at most 64 numbers below
// B·m before it divides by B, and a second stage shrinks what the first added to
// below m. So a product is below (128m)²/R + 65m, and 512m ≤ R makes that 97m.
//
// Its constants are the rows of the table, then m, then -1/m mod B.
type folded struct{}

func (folded) prepare(m *Modulus, arena *arith.Arena, _ *arith.Calculator) {
	// The assembly needs a row or more.
	limbs := max((m.bits+foldedSpareBits+limbBits-1)/limbBits, 2)
	stages := (limbs + maxFoldedRows - 1) / maxFoldedRows
	m.rows = (limbs + stages - 1) / stages
	n := (stages*m.rows + LaneCount - 1) &^ (LaneCount - 1)
	m.stages, m.size, m.rBits, m.scratchLen = stages, n, stages*m.rows*limbBits, LaneCount+2*n

	// The assembly takes the rows in pairs, and needs no row for the last limb.
	kept := m.rows &^ 1
	m.constants = arena.Take((kept+1)*n + 1)
	row := func(i int) []Word { return m.constants[i*n:][:n] }
	modulus := row(kept)
	toLimbs(modulus, m.words, 1)
	k0 := -Word(arith.Inverse64(uint64(modulus[0]))) & limbMask
	m.constants[(kept+1)*n] = k0

	// Row 0 serves to hold the 1 that the others come from.
	above := row(0)
	clear(above)
	above[0] = 1
	for i := range m.rows - 1 {
		divideByLimb(row(kept-1-i), above, modulus, k0)
		above = row(kept - 1 - i)
	}
	if m.rows%2 == 0 {
		clear(row(0))
	}
}

// divideByLimb sets z = x/B mod m, for x < m. z may be x.
func divideByLimb(z, x, m []Word, k0 Word) {
	// With q at the top of a word, a product splits at the edge of a limb.
	q := uint(x[0]*k0) << (64 - limbBits)
	x, z = x[:len(m)], z[:len(m)]
	carry, low := bits.Mul(q, uint(m[0]))
	carry += (uint(x[0]) + low>>(64-limbBits)) >> limbBits
	for i := 1; i < len(m); i++ {
		high, low := bits.Mul(q, uint(m[i]))
		sum := uint(x[i]) + low>>(64-limbBits) + carry
		z[i-1], carry = Word(sum)&limbMask, high+sum>>limbBits
	}
	z[len(m)-1] = Word(carry)
}

func (folded) pack(z, x []Word)   { toLimbs(z, x, 1) }
func (folded) unpack(z, x []Word) { fromLimbs(z, x, 1) }

func (k folded) sqr(r *Ring, z, x []Word) { k.mul(r, z, x, x) }

func (folded) mul(r *Ring, z, x, y []Word) {
	n := r.size
	productFolded(&z[:n][0], &x[:n][0], &y[:n][0], &r.constants[0], &r.scratch[LaneCount],
		&r.constants[len(r.constants)-n-1], n/LaneCount, r.rows, r.stages)
}

// productFolded sets z = x·y/B^(rows·stages) mod m, for numbers of 1 to 10 vectors
// and rows ≥ 2. It squares faster if x and y are the same pointer. t is 2v vectors
// of scratch, and the word before it is read and ignored.
//
//go:noescape
func productFolded(z, x, y, constants, t, tableEnd *Word, v, rows, stages int)
