package dispatch

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/fma"
	"github.com/binpow/binpow/internal/ring/ifma"
	"github.com/binpow/binpow/internal/ring/mont"
	"github.com/binpow/binpow/internal/ring/neon"
	"github.com/binpow/binpow/internal/ring/scalar"
)

// A secretBuilder sets up an odd m for secrets. Its top words may be zero.
type secretBuilder func(m []Word, arena *ring.Memory) mont.SecretMultiplier

var secrets = catalog[secretBuilder]{
	twoWords:  {inTwoWords, scalar.NewTwoWords},
	fourWords: {inFourWords, scalar.NewFourWords},
	portable:  {arith.Words, func(m []Word, arena *ring.Memory) mont.SecretMultiplier { return scalar.NewSchoolbook(m, false, arena) }},
	unrolled:  {inUnrolled, scalar.NewUnrolled},
	twoStrips: {inTwoBlocks, scalar.NewTwoBlocks},
	strips:    {inBlocks, func(m []Word, arena *ring.Memory) mont.SecretMultiplier { return scalar.NewSchoolbook(m, true, arena) }},
	mixed:     {inHybrid, fma.NewSecretHybrid},
	fma256:    {inFMA256, func(m []Word, arena *ring.Memory) mont.SecretMultiplier { return fma.New(m, bitsIn(m), 4, arena) }},
	fma512:    {inFMA512, func(m []Word, arena *ring.Memory) mont.SecretMultiplier { return fma.New(m, bitsIn(m), 8, arena) }},
	ifmaTiled: {inTiles, ifma.NewSecretTiled},
	ifmaTable: {inTable, ifma.NewSecretTable},
	neonHalf:  {inNEON, neon.NewHalf},
	neonMost:  {inNEON, neon.NewMost},
}

// pairs has the kernels with code of their own for two moduli. On any other, the two take turns.
var pairs = catalog[func(a, b []Word, arena *ring.Memory) mont.SecretMultiplier]{
	ifmaTable: {func(bits int) int { return ifma.TableLimbs(2, bits) }, ifma.NewSecretPair},
}

// bitsIn returns the public length of a secret number.
func bitsIn(x []Word) int { return len(x) * arith.WordBits }

func (t *table) secret(bits, products int) choice {
	return secrets.required(t, secret, anyKernel.forSecrets(), bits, products)
}

// PrepareSecret is [Prepare] for a secret odd modulus, whose top words may be zero.
func PrepareSecret(m []Word, products int, mem *ring.Memory) ring.Modulus[ring.Secret] {
	return prepareSecret(m, products, mem, mem)
}

// prepareSecret works in mem, and leaves in arena only what the Modulus needs.
func prepareSecret(m []Word, products int, arena, mem *ring.Memory) ring.Modulus[ring.Secret] {
	moduli := ring.Take[[1][]Word](arena)
	moduli[0] = m
	k := secrets[tableFor(len(m)).secret(bitsIn(m), products).kernel].build(m, arena)
	return mont.NewSecretModulus(k, moduli[:], arena, mem)
}

// PrepareSecretProduct sets up a secret odd m for single products of plain numbers. Those take two of Montgomery's on
// the kernel that it returns, which is from package scalar. In a ring they take four, and conversions that cost about
// a fifth. It returns nil if the ring is faster even so.
func PrepareSecretProduct(m []Word, arena *ring.Memory) mont.SecretMultiplier {
	t, bits := tableFor(len(m)), bitsIn(m)
	c := secrets.required(t, secret, onScalars, bits, manyProducts)
	if general := t.secret(bits, bits); 2*c.step > 5*general.step || general.kernel == t.forced && c.kernel != t.forced {
		return nil
	}
	return secrets[c.kernel].build(m, arena)
}

// PrepareSecrets is PrepareSecret for moduli of one length. There may be one or two, or [ring.LaneCount] where
// [SecretLanesPay] has said so. A program that never calls it is spared the code for pairs and lanes, over 100 kB.
func PrepareSecrets(moduli [][]Word, products int, mem *ring.Memory) ring.Modulus[ring.Secret] {
	return prepareSecrets(moduli, products, mem, mem)
}

func prepareSecrets(moduli [][]Word, products int, arena, mem *ring.Memory) ring.Modulus[ring.Secret] {
	switch m := moduli[0]; len(moduli) {
	case 1:
		return prepareSecret(m, products, arena, mem)
	case 2:
		return mont.NewSecretModulus(tableFor(len(m)).pair(moduli, products, arena), moduli, arena, mem)
	default:
		c := secretLanesFor(bitsIn(m))
		return mont.NewSecretModulus(lanes[c.kernel].build(c.length, moduli, arena), moduli, arena, mem)
	}
}

func (t *table) pair(moduli [][]Word, products int, arena *ring.Memory) mont.SecretMultiplier {
	bits := bitsIn(moduli[0])
	each, both := t.secret(bits, products), pairs.optional(t, secretPair, anyKernel.forSecrets(), bits, products)
	if both.kernel != none && both.time(products) < 2*each.time(products) {
		return pairs[both.kernel].build(moduli[0], moduli[1], arena)
	}
	build := secrets[each.kernel].build
	return mont.NewPair(build(moduli[0], arena), build(moduli[1], arena), arena)
}
