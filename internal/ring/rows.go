package ring

import (
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// These kernels multiply in full, and then reduce by adding a row, a multiple of m,
// for each word. Their assembly takes the rows in strips of eight.
var (
	stripsKernel = kernel{
		name:    "strips",
		squared: &wordDigitsKernel,
		serves:  func(bits int) bool { return cpu.Scalar && arith.Words(bits) <= maxStrips },
		steady:  func(m []Word, home *Memory) steadyMultiplier { return newSchoolbook(m, true, home) },
		prepare: func(m []Word, reuse bool, home *Memory) Modulus[Ring] {
			return inMontgomeryForm(newKaratsuba(m, true, home), m, reuse, home)
		},
		speedup: func(words float64) float64 { return 1.4 + 8/words },
	}
	portableKernel = kernel{
		name:   "portable",
		serves: func(int) bool { return true },
		steady: func(m []Word, home *Memory) steadyMultiplier { return newSchoolbook(m, false, home) },
		prepare: func(m []Word, reuse bool, home *Memory) Modulus[Ring] {
			return inMontgomeryForm(newKaratsuba(m, false, home), m, reuse, home)
		},
		speedup: func(words float64) float64 { return 1.3 + 1.5/words },
	}
)

// rows is Montgomery's reduction on plain numbers of n words, with R = B^n for the
// word base B.
//
// An element may be any number below R. For t < R² and q < R, (t + q·m)/R is
// below R + m, so one subtraction of m, made when the sum carries, is enough.
type rows struct {
	layout
	m        []Word
	k0       Word // -1/m mod B
	assembly bool
}

// reduce sets z = t/R mod m, and leaves q in the lower n of the 2n words of t.
func (k *rows) reduce(z, t []Word) {
	if k.assembly {
		reduceStrips(&z[:k.size][0], &t[0], &k.m[0], k.size, k.k0)
		return
	}
	mask := -arith.ReduceGo(z, t, k.m, k.k0)
	var borrow uint
	for i, w := range k.m {
		var d uint
		d, borrow = bits.Sub(uint(z[i]), uint(w&mask), borrow)
		z[i] = Word(d)
	}
}

// schoolbook multiplies every word by every word.
type schoolbook struct{ rows }

func newSchoolbook(m []Word, assembly bool, home *Memory) *schoolbook {
	k := take[schoolbook](home)
	k.rows = rows{wholeWords(len(m), 2*len(m)), m, negInverse(m), assembly}
	return k
}

func (*schoolbook) constantTime() {}

func (k *schoolbook) mul(z, x, y, scratch []Word) {
	arith.MulSecret(scratch, x, y)
	k.reduce(z, scratch)
}

func (k *schoolbook) sqr(z, x, scratch []Word) { k.mul(z, x, x, scratch) }

func (k *schoolbook) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}

// karatsuba splits long products, and branches on the signs of their differences.
type karatsuba struct{ rows }

func newKaratsuba(m []Word, assembly bool, home *Memory) *karatsuba {
	k, n := take[karatsuba](home), len(m)
	k.rows = rows{wholeWords(n, 2*n+arith.ScratchLen(n)), m, negInverse(m), assembly}
	return k
}

func (k *karatsuba) mul(z, x, y, scratch []Word) {
	t := scratch[:2*k.size]
	arith.Mul(t, x, y, scratch[len(t):])
	k.reduce(z, t)
}

func (k *karatsuba) sqr(z, x, scratch []Word) {
	t := scratch[:2*k.size]
	arith.Sqr(t, x, scratch[len(t):])
	k.reduce(z, t)
}

func (k *karatsuba) run(z, table []Word, program []Step, scratch []Word) {
	interpret(k, z, table, program, scratch)
}
