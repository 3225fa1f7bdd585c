//go:build (amd64 || arm64) && !purego

package mont

import (
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// maxStrips is in words. See BenchmarkCalibrate.
const maxStrips = 95

// scalarKernelFor is kernelFor without the IFMA kernel.
func scalarKernelFor(bits int) generalKernel {
	switch n := arith.Words(bits); {
	case !cpu.Scalar:
		return portableKernelFor(n)
	case n <= maxUnrolled:
		return unrolled{}
	case n <= maxStrips:
		return strips{}
	}
	return subquadratic{}
}

// secretKernelFor is kernelFor without the subquadratic kernel.
func secretKernelFor(words int) generalKernel {
	k := kernelFor(64 * words)
	switch {
	case k != subquadratic{}:
		return k
	case cpu.Scalar && words <= maxSecretStrips:
		return strips{}
	}
	return portable{}
}

// unrolled is the assembly kernel for up to maxUnrolled words.
type unrolled struct{ fullWords }

func (k unrolled) prepare(m *Modulus, arena *arith.Arena, calc *arith.Calculator) {
	k.fullWords.prepare(m, arena, calc)
	// Newton's step: if m·k0 = -1 + e·B, the next word of -1/m is k0·e.
	hi, _ := bits.Mul(uint(m.constants[0]), uint(m.k0))
	m.k1 = m.k0 * (Word(hi) + 1 + arith.WordAt(m.constants, 64)*m.k0)
}

func (unrolled) speedup(words float64) float64 { return 2 + 12/words }

func (unrolled) mul(r *Ring, z, x, y []Word) {
	n := r.size
	mulUnrolled(&z[:n][0], &x[:n][0], &y[:n][0], &r.constants[0], n, r.k0, r.k1)
}

func (k unrolled) sqr(r *Ring, z, x []Word) {
	copy(z, x)
	k.run(r, z, z, []Step{Square})
}

func (unrolled) run(r *Ring, z, table []Word, program []Step) {
	n := r.size
	runUnrolled(&z[:n][0], &table[0], &r.constants[0], n, r.k0, r.k1, &program[0], len(program))
}

// strips is the assembly kernel for any length.
type strips struct{ fullWords }

func (strips) speedup(words float64) float64 { return 1.4 + 8/words }

func (strips) mul(r *Ring, z, x, y []Word) {
	reduceStrips(&z[:r.size][0], &r.product(x, y)[0], &r.constants[0], r.size, r.k0)
}

func (strips) sqr(r *Ring, z, x []Word) {
	reduceStrips(&z[:r.size][0], &r.square(x)[0], &r.constants[0], r.size, r.k0)
}

// reduceStrips is the twin of reduceGo, for n ≥ 1.
//
//go:noescape
func reduceStrips(z, t, m *Word, n int, k0 Word)

// mulUnrolled sets z = x·y/R mod m, for 1 ≤ n ≤ maxUnrolled.
//
//go:noescape
func mulUnrolled(z, x, y, m *Word, n int, k0, k1 Word)

// runUnrolled is the twin of Interpret, for 1 ≤ n ≤ maxUnrolled and length ≥ 1.
//
//go:noescape
func runUnrolled(z, table, m *Word, n int, k0, k1 Word, program *Step, length int)
