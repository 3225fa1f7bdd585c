package secret

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/mont"
)

// Lim and Lee, "More flexible exponentiation with precomputation", 1994.

// Every power reads the whole table many times, so it has to stay in the cache.
const (
	combTeeth  = 5
	combBlocks = 8
)

// A Comb is a table of powers of one base g under one modulus. It is immutable.
//
// An exponent is cut into blocks, and each block into teeth of spacing bits. A
// block's table has, for each set of its teeth, the product of g^(2^i) over the
// lowest bits i of those teeth.
type Comb struct {
	spacing int
	tables  [][]Word
}

// NewComb returns the table of g for exponents of up to so many bits.
func (w *Workspace) NewComb(g Element, bits int) *Comb {
	c := &Comb{spacing: max((bits+combTeeth*combBlocks-1)/(combTeeth*combBlocks), 1)}
	g, n := w.Copy(g), len(g)
	for covered := 0; covered < bits; covered += combTeeth * c.spacing {
		table := arith.Aligned[Word](n << combTeeth)
		copy(table, w.one)
		for top := 1; top < 1<<combTeeth; top *= 2 {
			for rest := range top {
				w.Mul(table[(top+rest)*n:][:n], table[rest*n:][:n], g)
			}
			for range c.spacing {
				w.Sqr(g, g)
			}
		}
		c.tables = append(c.tables, table)
	}
	return c
}

// RaiseComb returns the comb's base to the power y, which must not have more bits than it covers.
func (w *Workspace) RaiseComb(c *Comb, y []Word) Element {
	z, factor, set := w.One(), w.Element(), new(mont.Digits)
	defer clear(set[:])
	for round := c.spacing - 1; round >= 0; round-- {
		w.Sqr(z, z)
		for block, table := range c.tables {
			set[0] = 0
			for tooth := range combTeeth {
				set[0] |= arith.WordAt(y, (block*combTeeth+tooth)*c.spacing+round) & 1 << tooth
			}
			w.team.Select(factor, table, set)
			w.Mul(z, z, factor)
		}
	}
	return z
}
