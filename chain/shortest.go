package chain

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/cores"
)

// Knuth, The Art of Computer Programming, volume 2, section 4.6.3.
// Thurber, "Efficient generation of minimal length addition chains", 1999.
// Schönhage, "A lower bound for the length of addition chains", 1975.

// LowerBound returns a length that no chain for n can be below, or 0 if n is not positive.
func LowerBound(n *big.Int, subtraction bool) int {
	if n.Sign() <= 0 {
		return 0
	}
	ones := 0
	for _, w := range n.Bits() {
		ones += bits.OnesCount(uint(w))
	}
	doublings := n.BitLen() - 1
	if subtraction {
		return doublings + min(ones-1, 1)
	}
	// Knuth's theorems B and C: s links beyond those make at most 2^s ones, for s ≤ 2.
	knuth := doublings + min(bits.Len(uint(ones-1)), 3)
	return max(knuth, int(math.Ceil(float64(doublings)+math.Log2(float64(ones))-2.13)))
}

// maxProofBits keeps three times any number of a proof within a word.
const maxProofBits = 62

// A proof tries every rising chain of one length for n, apart from those that a
// bound rules out.
type proof struct {
	ctx    context.Context
	budget int64 // chains that may still be tried; once it is negative, failure proves nothing

	n      uint64
	length int
	values []uint64
	tries  [][]uint64 // scratch for each place
}

// find reports whether there is a chain of so many links, and leaves it in p.values.
func (p *proof) find(length int) bool {
	p.length, p.values, p.tries = length, make([]uint64, length+1), make([][]uint64, length+1)
	p.values[0], p.values[length] = 1, p.n
	return p.extend(0)
}

// least returns the least value that can still lead to n in left ≥ 2 more links,
// given the one before it.
//
// Doubling is the fastest growth. Unless doublings alone end in n, some link is
// none, and the last such link is followed by no more doublings than n has factors
// of two. If it can be the very next, it adds at most the value before. If it must
// come later, it grows the chain by a factor of 3/2 at best.
func (p *proof) least(before uint64, left int) uint64 {
	need := func(doublings int) uint64 { return (p.n-1)>>doublings + 1 }
	least, twos := (need(left-2)+2)/3, bits.TrailingZeros64(p.n)
	switch {
	case left <= twos:
		least = 0
	case left-1 <= twos:
		least = min(least, need(left-1)-min(before, need(left-1)))
	}
	return max(least, need(left), before+1)
}

// extend completes the chain from place i. Every shorter length has failed, so a
// chain in which some number goes unused need not be found.
func (p *proof) extend(i int) bool {
	values, left := p.values[:i+1], p.length-i
	last := values[i]
	switch left {
	case 0:
		return last == p.n
	case 1:
		return slices.Contains(values, p.n-last)
	case 2:
		addend := p.lastButOne(values)
		p.values[i+1] = last + addend
		return addend != 0
	}
	if p.budget--; p.budget&0xffff == 0 && cores.Poll(p.ctx) != nil {
		p.budget = -1
	}
	if p.budget < 0 {
		return false
	}
	tries, least := p.tries[i][:0], p.least(last, left-1)
	for a := i; a >= 0 && 2*values[a] >= least; a-- {
		for b := a; b >= 0 && values[a]+values[b] >= least; b-- {
			if sum := values[a] + values[b]; sum < p.n && (a == i || !slices.Contains(tries, sum)) {
				tries = append(tries, sum)
			}
		}
	}
	p.tries[i] = tries
	for _, sum := range tries {
		if p.values[i+1] = sum; p.extend(i + 1) {
			return true
		}
	}
	return false
}

// lastButOne returns a value v for which last + v is one link from n, or 0. Since
// the last value is used, n is twice such a sum, or it is last plus any two values.
func (p *proof) lastButOne(values []uint64) uint64 {
	last := values[len(values)-1]
	if half := p.n / 2; p.n%2 == 0 && slices.Contains(values, half-last) {
		return half - last
	}
	rest := p.n - last
	for low, high := 0, len(values)-1; low <= high && 2*values[high] >= rest; {
		switch sum := values[low] + values[high]; {
		case sum < rest:
			low++
		case sum > rest:
			high--
		default:
			return values[high]
		}
	}
	return 0
}

// chain returns what find left.
func (p *proof) chain() *Chain {
	b := newBuilder()
	for i, value := range p.values[1:] {
		for x := i; ; x-- {
			if y := slices.Index(p.values[:x+1], value-p.values[x]); y >= 0 {
				b.add(x, y)
				break
			}
		}
	}
	return b.finish(p.length)
}
