//go:build !purego

package matrix

import (
	"math/bits"

	"github.com/binpow/binpow/internal/cpu"
)

// kernelFor returns the kernel for the modulus m, or nil.
func kernelFor(m uint64) *kernel {
	switch {
	case cpu.IFMA && m <= maxOneLimb:
		k := &kernel{kind: oneLimb, limbs: 1, cost: 0.05, constants: [8]uint64{m, 1<<limbBits - m}}
		for i, weight := 2, 1%m; i < len(k.constants); i += 2 {
			k.constants[i] = weight
			k.constants[i+1], weight = bits.Div64(weight>>(64-limbBits), weight<<limbBits, m)
		}
		return k
	case cpu.IFMA:
		return &kernel{kind: twoLimbs, limbs: 2, cost: 0.16}
	case cpu.AVX2 && m <= maxHalfWords:
		return halfWordsKernel(m)
	}
	return nil
}

// sum sets sums to the product of two panels, for a depth from 1 to maxDepth.
func (k *kernel) sum(sums *tileSums, a, b []uint64, depth int) {
	n := depth * tileSize * k.limbs
	switch a, b := &a[:n][0], &b[:n][0]; k.kind {
	case halfWords:
		tileAVX2(&sums[0], a, b, depth, k.run, k.fold)
	case oneLimb:
		tileOneLimb(&sums[0], a, b, depth, &k.constants)
	default:
		tileTwoLimbs(&sums[0], a, b, depth, &k.constants)
	}
}

//go:noescape
func tileAVX2(sums, a, b *uint64, depth, run int, fold uint64)

//go:noescape
func tileOneLimb(sums, a, b *uint64, depth int, constants *[8]uint64)

//go:noescape
func tileTwoLimbs(sums, a, b *uint64, depth int, constants *[8]uint64)
