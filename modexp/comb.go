package modexp

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/mont"
)

// Lim and Lee, "More flexible exponentiation with precomputation", 1994.

// A comb is the layout of a table of powers of one base, g.
//
// The exponent is cut into blocks, and each block into teeth of spacing bits.
// For each set of a block's teeth, the table has the product of g^(2^i) over
// the lowest bits i of those teeth. A power takes spacing rounds, from the top
// bit of each tooth down. A round is a squaring, and a product for each block.
//
// The zero comb has no table.
type comb struct{ blocks, teeth, spacing int }

func (c comb) bits() int    { return c.blocks * c.teeth * c.spacing }
func (c comb) entries() int { return c.blocks * (1<<c.teeth - 1) }

// entry returns the place in the table of a set of teeth that is not empty.
func (c comb) entry(block, set int) int { return block*(1<<c.teeth-1) + set - 1 }

// chooseComb returns the fastest comb for exponents of so many bits whose table,
// with entries of so many words, fits in maxBytes.
func chooseComb(bits, words, maxBytes int) (best comb) {
	// For a short modulus, an entry that has left the cache costs more than a product.
	entries, maxTeeth := maxBytes/(words*arith.WordBits/8), 12
	if words <= 8 {
		maxTeeth = 8
	}
	// In quarters of a multiplication. A squaring is three.
	cost := func(c comb) int64 { return int64(c.spacing) * int64(4*c.blocks+3) }
	over := func(a, b int) int { return (a-1)/b + 1 }
	for teeth := 1; teeth <= min(maxTeeth, bits); teeth++ {
		most := entries / (1<<teeth - 1)
		if most == 0 {
			break
		}
		// Rounds are done side by side, so their number should fill the lanes evenly.
		spacing := over(over(bits, teeth), most)
		for spacing%mont.LaneCount != 0 && mont.LaneCount%spacing != 0 {
			spacing++
		}
		c := comb{over(over(bits, teeth), spacing), teeth, spacing}
		if best.blocks == 0 || cost(c) < cost(best) {
			best = c
		}
	}
	return best
}

// fill makes the table, and replaces g by g^(2^c.bits()).
func (c comb) fill(p *pipeline, table elements, g []big.Word) {
	for tooth := range c.blocks * c.teeth {
		p.queue.Copy(table.at(c.entry(tooth/c.teeth, 1<<(tooth%c.teeth))), g)
		for i := 0; i < c.spacing && p.err == nil; i++ {
			p.mul(g, g, g)
		}
	}
	for block := range c.blocks {
		for top := 2; top < 1<<c.teeth; top *= 2 {
			for rest := 1; rest < top; rest++ {
				p.mul(table.at(c.entry(block, top+rest)), table.at(c.entry(block, top)), table.at(c.entry(block, rest)))
			}
		}
	}
}

// set returns the teeth of a block whose bit for this round is set in y.
func (c comb) set(y exponent, block, round int) (set int) {
	at, spacing := block*c.teeth*c.spacing+round, uint(c.spacing)
	if spacing == 1 {
		return int(y.digit(at, c.teeth))
	}
	for tooth := 0; tooth < c.teeth; {
		next := arith.WordAt(y, at+tooth*c.spacing)
		for used := uint(0); used < arith.WordBits && tooth < c.teeth; used, tooth = used+spacing, tooth+1 {
			set |= int(next>>used&1) << tooth
		}
	}
	return set
}

// raiseByComb returns g^(y mod 2^c.bits()) for up to eight exponents y.
//
// The product of each round is found apart and joined to the power afterwards.
// Enough are in progress to fill the pipeline: one for each exponent, then for
// several rounds, and then for several shares of a round's blocks.
func (w *workspace) raiseByComb(p *pipeline, c comb, table elements, ys []exponent) []accumulator {
	room := max(p.queue.Width()/len(ys), 1)
	rounds := min(room, c.spacing)
	shares := room / rounds
	list := w.takeAccumulators(p.ring, len(ys)*(1+rounds*shares))
	powers := list[:len(ys)]
	partial := func(round, share, i int) *accumulator { return &list[(1+round*shares+share)*len(ys)+i] }

	for high := c.spacing; high > 0 && p.err == nil; high -= rounds {
		low := max(high-rounds, 0)
		for block := range c.blocks {
			for round := range high - low {
				for i, y := range ys {
					if set := c.set(y, block, low+round); set != 0 {
						p.include(partial(round, block%shares, i), table.at(c.entry(block, set)))
					}
				}
			}
		}
		for round := high - low - 1; round >= 0; round-- {
			for i := range ys {
				p.square(&powers[i])
			}
			for share := range shares {
				for i := range ys {
					p.drain(&powers[i], partial(round, share, i))
				}
			}
		}
	}
	return powers
}
