package mont

import (
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// fullWords is the layout of the kernels that keep an element as a plain
// number of n words, with R = B^n for the word base B.
//
// An element may be any number below R. For t < R² and q < R, (t + q·m)/R is
// below R + m, so one subtraction of m, made when the sum carries, is enough.
type fullWords struct{}

func (fullWords) pack(z, x []Word)   { arith.Set(z, x) }
func (fullWords) unpack(z, x []Word) { arith.Set(z, x) }

func (fullWords) prepare(m *Modulus, _ *arith.Arena, _ *arith.Calculator) {
	m.constants = m.words
	m.size = len(m.constants)
	m.rBits = m.size * arith.WordBits
	m.scratchLen = 2*m.size + arith.ScratchLen(m.size)
	m.k0 = -Word(arith.Inverse64(uint64(m.constants[0])))
}

func (fullWords) sub(r *Ring, z, x, c []Word) {
	raised := r.scratch[:r.size]
	borrow := arith.Sub(z, x, c)
	arith.Add(raised, z, r.constants)
	arith.MaskOf(borrow).Assign(z, raised)
}

// product returns x·y, in the first 2n words of the scratch.
func (r *Ring) product(x, y []Word) []Word {
	t := r.scratch[:2*r.size]
	if r.secret {
		arith.MulSecret(t, x, y)
	} else {
		arith.Mul(t, x, y, r.scratch[len(t):])
	}
	return t
}

// square returns x², in the first 2n words of the scratch.
func (r *Ring) square(x []Word) []Word {
	t := r.scratch[:2*r.size]
	if r.secret {
		arith.MulSecret(t, x, x)
	} else {
		arith.Sqr(t, x, r.scratch[len(t):])
	}
	return t
}

// portable is the kernel that runs anywhere.
type portable struct{ fullWords }

func (portable) speedup(words float64) float64 { return 1.3 + 1.5/words }

func (portable) mul(r *Ring, z, x, y []Word) {
	reduceGo(z, r.product(x, y), r.constants, r.k0)
}

func (portable) sqr(r *Ring, z, x []Word) {
	reduceGo(z, r.square(x), r.constants, r.k0)
}

// reduceGo sets z = t/R mod m, and destroys the 2n words of t.
func reduceGo(z, t, m []Word, k0 Word) {
	mask := -arith.ReduceGo(z, t, m, k0)
	var borrow uint
	for i, w := range m {
		var d uint
		d, borrow = bits.Sub(uint(z[i]), uint(w&mask), borrow)
		z[i] = Word(d)
	}
}
