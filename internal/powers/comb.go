package powers

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
)

// Lim and Lee, "More flexible exponentiation with precomputation", 1994.

// A Comb is the plan of a table of powers of one base, g.
//
// The exponent is cut into blocks, and each block into teeth of Spacing bits.
// For each set of a block's teeth, the table has the product of g^(2^i) over
// the lowest bits i of those teeth. A power takes Spacing rounds, from the top
// bit of each tooth down. A round is a squaring, and a product for each block.
type Comb struct{ Blocks, Teeth, Spacing int }

// Bits returns the length of the exponents that the table covers.
func (c Comb) Bits() int { return c.Blocks * c.Teeth * c.Spacing }

// Fill sets the entry for each set of teeth that is not empty, and replaces g by
// g^(2^c.Bits()). It asks proceed after each product, and stops if that says no.
func (c Comb) Fill(q *ring.Queue, entry func(block, set int) ring.Element, g ring.Element, proceed func() bool) {
	defer q.Flush()
	for tooth := range c.Blocks * c.Teeth {
		q.Copy(entry(tooth/c.Teeth, 1<<(tooth%c.Teeth)), g)
		for range c.Spacing {
			if q.Mul(g, g, g); !proceed() {
				return
			}
		}
	}
	for block := range c.Blocks {
		for top := 2; top < 1<<c.Teeth; top *= 2 {
			for rest := 1; rest < top; rest++ {
				if q.Mul(entry(block, top+rest), entry(block, top), entry(block, rest)); !proceed() {
					return
				}
			}
		}
	}
}

// Set returns the teeth of a block whose bit for this round is set in y, as a bit
// each. Its time does not depend on the value of y.
func (c Comb) Set(y []ring.Word, block, round int) (set ring.Word) {
	at, spacing := block*c.Teeth*c.Spacing+round, uint(c.Spacing)
	if spacing == 1 {
		return arith.WordAt(y, at) & (1<<c.Teeth - 1)
	}
	for tooth := 0; tooth < c.Teeth; {
		next := arith.WordAt(y, at+tooth*c.Spacing)
		for used := uint(0); used < arith.WordBits && tooth < c.Teeth; used, tooth = used+spacing, tooth+1 {
			set |= next >> used & 1 << tooth
		}
	}
	return set
}
