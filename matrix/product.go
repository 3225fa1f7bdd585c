package matrix

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// A product of blocks of integers takes the cheapest of these methods:
//
//	byDots     a sum of products for each entry               dots.go
//	byLimbs    those in one loop, for entries of a few words  limbs.go
//	byDigits   exact products of doubles, digit by digit      digits.go
//	byPrimes   those mod many primes, for longer entries      primes.go
//
// Costs are about the nanoseconds on one core.

// A factor is a block of integers, and what the choice of a method needs to know of it.
type factor struct {
	entries []*big.Int
	bits    int     // of the longest entry
	density float64 // the share of the entries that are not 0
	words   float64 // their mean length
}

func measure(x []*big.Int) factor {
	var longest, nonzero, words int
	var top big.Word
	for _, entry := range x {
		ws := entry.Bits()
		if len(ws) == 0 {
			continue
		}
		if len(ws) > longest {
			longest, top = len(ws), 0
		}
		if len(ws) == longest {
			top |= ws[len(ws)-1]
		}
		nonzero, words = nonzero+1, words+len(ws)
	}
	if nonzero == 0 {
		return factor{entries: x}
	}
	return factor{x, (longest-1)*arith.WordBits + bits.Len(uint(top)), float64(nonzero) / float64(len(x)), float64(words) / float64(nonzero)}
}

// dense stands for a block whose entries all have the given bits.
func dense(bits int) factor { return factor{nil, bits, 1, float64(arith.Words(bits))} }

// An intProduct is x·y, for blocks of integers.
type intProduct struct {
	x, y factor
	shape
}

func newIntProduct(x, y []*big.Int, s shape) intProduct {
	p := intProduct{x: measure(x), y: factor{entries: y}, shape: s}
	if p.isSquare() {
		p.y = p.x
	} else {
		p.y = measure(y)
	}
	return p
}

func (p *intProduct) isSquare() bool {
	x, y := p.x.entries, p.y.entries
	return len(x) > 0 && len(x) == len(y) && &x[0] == &y[0]
}

// sumBits returns the bits that a sum of n terms may have beyond those of each.
func sumBits(n int) int { return bits.Len(uint(n - 1)) }

// bits bounds the length of an entry of the product.
func (p *intProduct) bits() int { return p.x.bits + p.y.bits + sumBits(p.depth) }

// areas returns the number of entries in x, in y and in the product.
func (p *intProduct) areas() (x, y, z float64) {
	rows, depth, columns := float64(p.rows), float64(p.depth), float64(p.columns)
	return rows * depth, depth * columns, rows * columns
}

type intMethod uint8

const (
	byDots intMethod = iota
	byLimbs
	byDigits
	byPrimes
)

// An intPlan is a method, its cost, and the doubles or limbs that it keeps.
type intPlan struct {
	method        intMethod
	cost, doubles float64
}

// never is the plan of a method that cannot take a product.
var never = intPlan{cost: math.Inf(1)}

func cheaper(a, b intPlan) intPlan {
	if b.cost < a.cost {
		return b
	}
	return a
}

func (p *intProduct) plan() intPlan {
	best := p.planDots()
	if arith.WordBits != 64 || p.x.bits == 0 || p.y.bits == 0 { // which cut and join do not take
		return best
	}
	// Doubles do not repay their conversions in a small product.
	if best = cheaper(best, p.planLimbs()); p.terms() > 100 {
		best = cheaper(best, cheaper(p.planDigits(), p.planPrimes()))
	}
	return best
}

// mul sets z, which shares nothing with the factors, to the product. It may stop early if w is to stop.
func (p *intProduct) mul(w *worker, z []*big.Int) {
	plan := p.plan()
	if !w.hasRoom(plan.doubles) {
		plan = p.planDots()
	}
	p.mulBy(w, z, plan)
}

func (p *intProduct) mulBy(w *worker, z []*big.Int, plan intPlan) {
	switch plan.method {
	case byDots:
		p.mulDots(w, z, plan.cost)
	case byLimbs:
		p.mulLimbs(w, z, plan.cost)
	case byDigits:
		p.mulDigits(w, z)
	case byPrimes:
		p.mulPrimes(w, z)
	}
}

// makeRoom gives each entry of z room for n words, in one allocation. It may change their values.
func makeRoom(z []*big.Int, n int) {
	var slab []big.Word
	for i, entry := range z {
		if cap(entry.Bits()) >= n {
			continue
		}
		if slab == nil {
			slab = make([]big.Word, n*(len(z)-i))
		}
		entry.SetBits(slab[:0:n])
		slab = slab[n:]
	}
}

// setSigned sets z to the number whose two's complement is in words, which it takes over.
func setSigned(z *big.Int, words []big.Word) {
	sign := uint(int(words[len(words)-1]) >> (arith.WordBits - 1))
	carry := sign & 1
	for i, w := range words {
		var sum uint
		sum, carry = bits.Add(uint(w)^sign, 0, carry)
		words[i] = big.Word(sum)
	}
	if z.SetBits(words); sign != 0 {
		z.Neg(z)
	}
}
