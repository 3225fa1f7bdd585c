package scalar

import (
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/mont"
)

// unrolled is straight-line assembly for up to MaxUnrolled words. Its results are
// those of [wordByWord], word for word.
type unrolled struct {
	mont.Layout
	m      []Word
	k0, k1 Word // the lowest words of -1/m
}

// NewUnrolled prepares an odd m of up to MaxUnrolled words.
func NewUnrolled(m []Word, arena *ring.Memory) mont.SecretMultiplier {
	k := ring.Take[unrolled](arena)
	k.Layout, k.m = mont.WholeWords(len(m), 0), m
	k.k0, k.k1 = negInversePair(m)
	return k
}

// negInversePair returns the two lowest words of -1/m.
func negInversePair(m []Word) (k0, k1 Word) {
	k0 = mont.NegInverse(m)
	// Newton's step: if m·k0 = -1 + e·B, the next word of -1/m is k0·e.
	hi, _ := bits.Mul(uint(m[0]), uint(k0))
	return k0, k0 * (Word(hi) + 1 + arith.WordAt(m, arith.WordBits)*k0)
}

func (*unrolled) ConstantTime() {}

func (k *unrolled) Multiply(z, x, y, _ []Word) {
	n := len(k.m)
	mulUnrolled(&z[:n][0], &x[:n][0], &y[:n][0], &k.m[0], n, k.k0, k.k1)
}

func (k *unrolled) Square(z, x, _ []Word) {
	copy(z, x)
	k.Execute(z, z, ring.Squares(1), nil)
}

func (k *unrolled) Execute(z, table []Word, program []ring.Step, _ []Word) {
	n := len(k.m)
	runUnrolled(&z[:n][0], &table[0], &k.m[0], n, k.k0, k.k1, &program[0], len(program))
}

func (k *unrolled) Evaluate(registers, carry []Word, formula ring.Formula) {
	evaluateUnrolled(&registers[0], &carry[0], &formula[0], len(formula), &k.m[0], len(k.m), k.k0, k.k1)
}

// sparse runs the formulas of [unrolled] for a modulus whose words are B - 1, m1 < B - 1, 0 and m3, as those of
// P-256's prime are. Its reduction takes 8 products of words in place of 22.
type sparse struct{ m1, m3 Word }

func (k sparse) Evaluate(registers, carry []Word, formula ring.Formula) {
	evaluateSparse(&registers[0], &carry[0], &formula[0], len(formula), k.m1, k.m3)
}

// EvaluatorOf returns the assembly for whole formulas on k, or nil if there is none.
func EvaluatorOf(k mont.Multiplier) mont.Evaluator {
	u, ok := k.(*unrolled)
	if !ok || !cpu.ADX {
		return nil
	}
	if m := u.m; len(m) == 4 && ^m[0] == 0 && ^m[1] != 0 && m[2] == 0 {
		return sparse{m[1], m[3]}
	}
	return u
}
