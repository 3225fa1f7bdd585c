package dispatch

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/fma"
	"github.com/binpow/binpow/internal/ring/ifma"
	"github.com/binpow/binpow/internal/ring/special"
)

// A foldingBuilder sets up a modulus k·2^n ± c. It has one of its two fields.
type foldingBuilder struct {
	onWords   func(m []Word, form special.Form, arena *ring.Memory) ring.Modulus[ring.Field]
	vectorLen int // for FMA limbs
}

// pseudoMersennes has the kernels for such moduli. Each is named after the kernel whose plain
// product it takes. That of portable is package arith's, with any assembly that there is.
var pseudoMersennes = catalog[foldingBuilder]{
	portable:  {arith.Words, foldingBuilder{onWords: special.NewModulus}},
	twoStrips: {foldingInTwoBlocks, foldingBuilder{onWords: special.NewTwoBlocks}},
	transform: {inTransform, foldingBuilder{onWords: foldTransform}},
	fma256:    {func(bits int) int { return foldingInFMA(bits, 4) }, foldingBuilder{vectorLen: 4}},
	fma512:    {func(bits int) int { return foldingInFMA(bits, 8) }, foldingBuilder{vectorLen: 8}},
	ifmaTiled: {func(bits int) int { return ifma.PlainVectors(wordsFrom(1, ifma.MaxPlainWords, bits)) }, foldingBuilder{onWords: foldIFMA}},
}

func foldTransform(m []Word, form special.Form, arena *ring.Memory) ring.Modulus[ring.Field] {
	return special.NewModulusOn(m, form, special.Transform(len(m), arena), arena)
}

func foldIFMA(m []Word, form special.Form, arena *ring.Memory) ring.Modulus[ring.Field] {
	return special.NewModulusOn(m, form, ifma.NewPlain(len(m), arena), arena)
}

func foldingInTwoBlocks(bits int) int {
	if !cpu.ADX {
		return 0
	}
	return inTwoBlocks(bits)
}

func foldingInFMA(bits, vectorLen int) int {
	if wordsFrom(fma.MinFoldingWords, fma.MaxFoldingWords, bits) == 0 {
		return 0
	}
	return fma.FoldingLimbs(bits, vectorLen)
}

// pseudoMersenne returns the choice for m by its form, and that form. The kernel is none if m has no such form.
func (t *table) pseudoMersenne(m []Word, allowed kernelSet, products int) (choice, special.Form) {
	form, ok := special.FormOf(m)
	if !ok {
		return choice{}, special.Form{}
	}
	w := prothLike
	if form.K == 1 && !form.Plus {
		w = mersenneLike
	}
	if !form.FoldsByOneWord() {
		allowed &^= 1 << twoStrips
	}
	return pseudoMersennes.optional(t, w, allowed, arith.BitLen(m), products), form
}

// byForm sets up m by its own form, or by that of a multiple, if that beats the general choice. Otherwise it returns nil.
func (t *table) byForm(m []Word, general choice, products int, arena *ring.Memory) ring.Modulus[ring.Ring] {
	c, form := t.pseudoMersenne(m, anyKernel, products)
	if c.beats(general, products) {
		return preparePseudoMersenne(c.kernel, m, form, arena)
	}
	// The search takes quadratic time in the length of the cofactor. These bounds keep it below a
	// hundredth of the work, and the multiple short enough to gain.
	const maxCofactorWords = 128
	words := min(len(m)/8, products/128, maxCofactorWords)
	if form != (special.Form{}) || words < 2 {
		return nil
	}
	multiple := special.MultipleOf(m, words, arena)
	if multiple == nil {
		return nil
	}
	if c, form = tableFor(len(multiple)).pseudoMersenne(multiple, anyKernel, products); !c.beats(general, products) {
		return nil
	}
	return special.Divisor(m, preparePseudoMersenne(c.kernel, multiple, form, arena), arena)
}

func preparePseudoMersenne(k kernel, m []Word, form special.Form, arena *ring.Memory) ring.Modulus[ring.Ring] {
	b := pseudoMersennes[k].build
	if b.onWords == nil {
		return fma.NewFolding(m, form, b.vectorLen, arena)
	}
	return ring.AsRing(b.onWords(m, form, arena), arena)
}
