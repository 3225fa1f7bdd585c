package secret

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/powers"
	"github.com/binpow/binpow/internal/ring"
)

// Every power reads the whole table many times, so it has to stay in the cache.
const combTeeth, maxCombBlocks = 5, 8

// A Comb is a table of powers of one base under one modulus. It is immutable.
type Comb struct {
	form   ring.Modulus[ring.Secret] // of the entries
	plan   powers.Comb
	blocks []Word // each has an entry for every set of teeth, the empty one too
}

// NewComb returns the table of g for exponents of up to so many bits.
func (w *Workspace) NewComb(g Element, bits int) *Comb {
	over := func(a, b int) int { return (a + b - 1) / b }
	spacing, stride := max(over(bits, combTeeth*maxCombBlocks), 1), w.ring.Stride()
	c := &Comb{form: w.form, plan: powers.Comb{Blocks: over(bits, combTeeth*spacing), Teeth: combTeeth, Spacing: spacing}}
	c.blocks = arith.Aligned[Word](c.plan.Blocks * stride << combTeeth)
	entry := func(block, set int) Element { return c.blocks[(block<<combTeeth+set)*stride:][:len(g)] }
	for block := range c.plan.Blocks {
		w.ring.One(entry(block, 0))
	}
	var q ring.Queue
	q.Init(w.ring, nil, &w.mem)
	c.plan.Fill(&q, entry, w.Copy(g), func() bool { return true })
	return c
}

// RaiseComb returns the comb's base to the power y, which must not have more bits than it covers.
// w must be under the comb's modulus, and is put on its kernel.
func (w *Workspace) RaiseComb(c *Comb, y []Word) Element {
	if w.form != c.form {
		w.use(w.Moduli, c.form)
	}
	z, set, size := w.One(), (*ring.Digits)(w.Number(nil, ring.LaneCount)), w.ring.Stride()<<combTeeth
	for round := c.plan.Spacing - 1; round >= 0; round-- {
		w.ring.Sqr(z, z)
		for block := range c.plan.Blocks {
			set[0] = c.plan.Set(y, block, round)
			w.ring.Mul(z, z, w.ring.Select(c.blocks[block*size:][:size], set))
		}
	}
	return z
}
