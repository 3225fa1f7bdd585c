package dispatch

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/fma"
	"github.com/binpow/binpow/internal/ring/ifma"
	"github.com/binpow/binpow/internal/ring/mont"
	"github.com/binpow/binpow/internal/ring/neon"
	"github.com/binpow/binpow/internal/ring/scalar"
)

// A publicBuilder sets up an odd m for public values.
type publicBuilder func(m []Word, arena *ring.Memory) mont.Multiplier

var publics = catalog[publicBuilder]{
	twoWords:     {inTwoWords, func(m []Word, arena *ring.Memory) mont.Multiplier { return scalar.NewTwoWords(m, arena) }},
	fourWords:    {inFourWords, func(m []Word, arena *ring.Memory) mont.Multiplier { return scalar.NewFourWords(m, arena) }},
	portable:     {arith.Words, func(m []Word, arena *ring.Memory) mont.Multiplier { return scalar.NewKaratsuba(m, false, arena) }},
	unrolled:     {inUnrolled, func(m []Word, arena *ring.Memory) mont.Multiplier { return scalar.NewUnrolled(m, arena) }},
	twoStrips:    {inTwoBlocks, func(m []Word, arena *ring.Memory) mont.Multiplier { return scalar.NewTwoBlocks(m, arena) }},
	strips:       {inBlocks, func(m []Word, arena *ring.Memory) mont.Multiplier { return scalar.NewKaratsuba(m, true, arena) }},
	subquadratic: {inWrapping, scalar.NewSubquadratic},
	transform:    {inTransform, scalar.NewTransform},
	mixed:        {inHybrid, fma.NewHybrid},
	fma256:       {inFMA256, func(m []Word, arena *ring.Memory) mont.Multiplier { return fma.New(m, arith.BitLen(m), 4, arena) }},
	fma512:       {inFMA512, func(m []Word, arena *ring.Memory) mont.Multiplier { return fma.New(m, arith.BitLen(m), 8, arena) }},
	ifmaTiled:    {inTiles, ifma.NewTiled},
	ifmaTable: {inTable, func(m []Word, arena *ring.Memory) mont.Multiplier {
		return ifma.NewTable(m, inTable(arith.BitLen(m)), arena)
	}},
	neonHalf: {inNEON, func(m []Word, arena *ring.Memory) mont.Multiplier { return neon.NewHalf(m, arena) }},
	neonMost: {inNEON, func(m []Word, arena *ring.Memory) mont.Multiplier { return neon.NewMost(m, arena) }},
}

func (t *table) public(bits, products int) choice {
	if n := arith.Words(bits); n < len(t.byWords) && t.byWords[n].public.kernel != none {
		return t.byWords[n].public
	}
	return publics.required(t, public, anyKernel, bits, products)
}

// preparePublic sets m up on k. reuse says that many numbers will enter.
func preparePublic(k kernel, m []Word, reuse bool, arena *ring.Memory) ring.Modulus[ring.Ring] {
	return mont.NewModulus(publics[k].build(m, arena), m, reuse, arena)
}

// Prepare sets up an odd m > 1 for one computation, of about the given number of products.
func Prepare(m *big.Int, products int, arena *ring.Memory) ring.Modulus[ring.Ring] {
	ms, bits := m.Bits(), m.BitLen()
	t := tableFor(len(ms))
	general := t.public(bits, products)
	if folding := t.byForm(ms, general, products, arena); folding != nil {
		return folding
	}
	if c, root := t.publicSquare(ms, general, products); root != nil {
		return t.preparePublicSquare(c.kernel, ms, root, false, arena)
	}
	return preparePublic(general.kernel, ms, false, arena)
}

// PrepareField sets up an odd m > 1 for many sums and products.
func PrepareField(m *big.Int) ring.Modulus[ring.Field] {
	ms, arena := m.Bits(), new(ring.Memory)
	t := tableFor(len(ms))
	if t.usable.has(unrolled) && (t.forced == none || t.forced == unrolled) {
		if f := scalar.NewFoldingField(ms, arena); f != nil {
			return f
		}
	}
	general := publics.required(t, public, onWholeWords, m.BitLen(), manyProducts)
	if c, form := t.pseudoMersenne(ms, anyKernel&^onFMALimbs, manyProducts); c.beats(general, manyProducts) {
		return pseudoMersennes[c.kernel].build.onWords(ms, form, arena)
	}
	k := publics[general.kernel].build(ms, arena)
	return mont.NewField(k, scalar.EvaluatorOf(k), ms, arena)
}
