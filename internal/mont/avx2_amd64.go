//go:build !purego

package mont

import "github.com/binpow/binpow/internal/arith"

const (
	quad     = 4  // limbs in an AVX2 vector
	fullBand = 12 // rows of the table

	// A column sums up to 2n products of limbs, which are a little over their
	// width. These are the most limbs for which that fits in a word.
	maxLimbsOf28, maxLimbsOf27 = 124, 508

	// maxAVX2Bits is the longest modulus that the AVX2 kernel takes.
	maxAVX2Bits = (maxLimbsOf27-1)*27 - avx2SpareBits
	// avx2SpareBits is how much longer than B·m R must be.
	avx2SpareBits = 7
)

// avx2 is the kernel for public values on a processor without IFMA. An element is
// n limbs in base B = 2^27 or 2^28, one a word, for n a multiple of 4, and R = B^n.
// A limb may exceed B by 2^10. tools/asmgen has the method.
//
// An element may be any number below 16·B·m. The last stage of a reduction adds at
// most 12 limbs times numbers below m, and divides what the others added by B^4. So a
// product is below (16·B·m)²/R + 13·B·m, and 128·B·m ≤ R makes that 15·B·m.
//
// Its constants are the rows B^-12 to B^-1 mod m: a vector of each in turn.
type avx2 struct{}

// avx2Width returns the bits in a limb, for an element of n limbs.
func avx2Width(n int) int {
	if n <= maxLimbsOf28 {
		return 28
	}
	return 27
}

func avx2Limbs(bits int) int {
	limbs := func(width int) int { return (bits + avx2SpareBits + (1+quad)*width - 1) / (quad * width) * quad }
	return limbs(avx2Width(limbs(28)))
}

func (k avx2) prepare(m *Modulus, arena *arith.Arena, _ *arith.Calculator) {
	n := avx2Limbs(m.bits)
	width := uint(avx2Width(n))
	m.size, m.rBits, m.scratchLen = n, n*int(width), 3*fullBand+3*n
	m.constants = arena.Take(fullBand * n)

	modulus, power := arena.Take(n+1), arena.Take(n+1)
	k.pack(modulus[:n], m.words)
	clear(power)
	modulus[n], power[0] = 0, 1
	mask, k0 := Word(1)<<width-1, -Word(arith.Inverse64(uint64(m.words[0])))
	for row := fullBand - 1; row >= 0; row-- {
		// Add the multiple of m that clears the lowest limb, and drop that limb.
		q := power[0] * k0 & mask
		sum := power[0] + q*modulus[0]
		for i := range n {
			sum = sum>>(width%64) + power[i+1] + q*modulus[i+1]
			power[i] = sum & mask
		}
		for i := 0; i < n; i += quad {
			*(*[quad]Word)(m.constants[i*fullBand+row*quad:]) = [quad]Word(power[i:])
		}
	}
}

func (avx2) pack(z, x []Word) {
	width := avx2Width(len(z))
	mask := Word(1)<<width - 1
	for i := 0; i < len(z); i += 2 {
		pair := arith.WordAt(x, i*width)
		z[i], z[i+1] = pair&mask, pair>>width&mask
	}
}

func (avx2) unpack(z, x []Word) {
	width := uint(avx2Width(len(x)))
	clear(z)
	var sum Word
	for i := 0; i < len(x); i += 2 {
		sum = sum>>(2*width) + x[i] + x[i+1]<<width
		orAt(z, sum&(1<<(2*width)-1), uint(i)*width)
	}
}

func (k avx2) sqr(r *Ring, z, x []Word) { k.mul(r, z, x, x) }

func (avx2) mul(r *Ring, z, x, y []Word) {
	n, width := r.size, avx2Width(r.size)
	productAVX2(&z[:n][0], &x[:n][0], &y[:n][0], &r.constants[0], &r.scratch[0], n, width, 1<<width-1)
}

// productAVX2 sets z = x·y/B^n mod m, for B = 2^width and n a positive multiple of 4.
// It squares faster if x and y are the same pointer. scratch has 36 + 3n words.
//
//go:noescape
func productAVX2(z, x, y, table, scratch *Word, n, width int, mask Word)
