package ring

import "github.com/binpow/binpow/internal/asmspec"

var avx2Kernel = kernel{
	prepare: func(m []Word, reuse bool, home *Memory) Modulus[Ring] {
		return inMontgomeryForm(newAVX2(m, home), m, reuse, home)
	},
}

const (
	quad, fullBand = asmspec.Quad, asmspec.FullBand

	// A column sums up to 2n products of limbs, which are a little over their
	// width. These are the most limbs for which that fits in a word.
	maxLimbsOf28, maxLimbsOf27 = 124, 508

	// maxAVX2Bits is the longest modulus that the AVX2 kernel takes.
	maxAVX2Bits = (maxLimbsOf27-1)*27 - avx2SpareBits
	// avx2SpareBits is how much longer than B·m R must be.
	avx2SpareBits = 7
)

// avx2 is for public values on a processor without IFMA. An element is
// n limbs in base B = 2^27 or 2^28, one a word, for n a multiple of 4, and R = B^n.
// A limb may exceed B by 2^10. tools/asmgen has the method.
//
// An element may be any number below 16·B·m. The last stage of a reduction adds at
// most 12 limbs times numbers below m, and divides what the others added by B^4. So a
// product is below (16·B·m)²/R + 13·B·m, and 128·B·m ≤ R makes that 15·B·m.
type avx2 struct {
	layout
	table []Word // the rows B^-12 to B^-1 mod m: a vector of each in turn
}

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

func newAVX2(m []Word, home *Memory) *avx2 {
	k, n := take[avx2](home), avx2Limbs(bitLen(m))
	k.layout = layout{limbs: n, limbBits: avx2Width(n), step: 1, size: n, scratchLen: 3*fullBand + 3*n}
	k.table = home.Take(fullBand * n)

	modulus, power := home.Number(nil, n+1), home.Number(plainOne, n+1)
	k.pack(modulus, 0, m)
	width, mask, k0 := uint(k.limbBits), k.limbMask(), negInverse(m)
	for row := fullBand - 1; row >= 0; row-- {
		// Add the multiple of m that clears the lowest limb, and drop that limb.
		q := power[0] * k0 & mask
		sum := power[0] + q*modulus[0]
		for i := range n {
			sum = sum>>(width%64) + power[i+1] + q*modulus[i+1]
			power[i] = sum & mask
		}
		for i := 0; i < n; i += quad {
			*(*[quad]Word)(k.table[i*fullBand+row*quad:]) = [quad]Word(power[i:])
		}
	}
	return k
}

func (k *avx2) mul(z, x, y, scratch []Word) {
	n := k.size
	productAVX2(&z[:n][0], &x[:n][0], &y[:n][0], &k.table[0], &scratch[0], n, k.limbBits, k.limbMask())
}

func (k *avx2) sqr(z, x, scratch []Word) { k.mul(z, x, x, scratch) }

func (k *avx2) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}
