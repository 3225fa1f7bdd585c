package scalar

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/mont"
)

// folding multiplies plain numbers of n words, under a modulus for which B^n is congruent to one word c. The
// primes of P-521 and secp256k1 are such, and 2^255 - 19. An element is any number below B^n.
// Its time depends on the values.
type folding struct {
	mont.Layout
	c Word
}

// NewFoldingField returns the Field mod an odd m > 1 whose products are reduced by folding. It returns nil
// unless m suits that, and the processor has the assembly for whole formulas that makes it pay.
func NewFoldingField(m []Word, arena *ring.Memory) ring.Modulus[ring.Field] {
	if k := newFolding(m, arena); k != nil && cpu.ADX {
		return mont.NewPlainField(k, k, m, arena)
	}
	return nil
}

func newFolding(m []Word, arena *ring.Memory) *folding {
	if n := len(m); asmspec.MinFolding <= n && n <= asmspec.MaxFolding {
		if c := arena.Remainder(ring.PlainOne, n*arith.WordBits, m); len(c) == 1 {
			return &folding{mont.WholeWords(n, 2*n), c[0]}
		}
	}
	return nil
}

// Multiply adds c times the high half of the product to the low half, and then c times the word that
// this leaves above. If that carries, what is left is below B², so adding c once more cannot.
func (k *folding) Multiply(z, x, y, scratch []Word) {
	n := k.Size
	arith.MulSecret(scratch, x[:n], y[:n])
	hi, lo := arith.MulWords(arith.AddMul(scratch[:n], scratch[n:], k.c), k.c)
	copy(z, scratch[:n])
	if arith.AddWord(z[:n], lo)|arith.AddWord(z[1:n], hi) != 0 {
		arith.AddWord(z[:n], k.c)
	}
}

func (k *folding) Square(z, x, scratch []Word) { k.Multiply(z, x, x, scratch) }

func (k *folding) Execute(z, table []Word, program []ring.Step, scratch []Word) {
	ring.Interpret(k, z, table, program, scratch)
}

func (k *folding) Evaluate(registers, carry []Word, formula ring.Formula) {
	evaluateFolding(&registers[0], &carry[0], &formula[0], len(formula), k.Size, k.c)
}
