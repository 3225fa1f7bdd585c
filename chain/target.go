package chain

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// A target is an exponent, with what the search asks of its bits again and again.
type target struct {
	length     int
	windows    []uint64 // the 64 bits from each position up
	ones       []int    // the length of the run of ones from each position up
	lead       int      // the length of the run at the top
	longestRun int
}

func newTarget(n *big.Int) *target {
	t := &target{length: n.BitLen()}
	t.windows, t.ones = make([]uint64, t.length+2*reach), make([]int, t.length+2*reach)
	for p := t.length - 1; p >= 0; p-- {
		bit := arith.WordAt(n.Bits(), p) & 1
		t.windows[p], t.ones[p] = t.windows[p+1]<<1|uint64(bit), (t.ones[p+1]+1)*int(bit)
		if t.longestRun = max(t.longestRun, t.ones[p]); t.ones[p] == t.length-p {
			t.lead = t.ones[p]
		}
	}
	return t
}

// A rest is what is left of the exponent once some low terms have been taken off:
// 2^position times the odd number (n >> position) - borrow.
type rest struct{ position, borrow int32 }

// reach is the most bits that a rest moves up in one go. No borrow is that long.
const reach = 40

// low returns the lowest 64 bits of r's odd number.
func (t *target) low(r rest) uint64 { return t.windows[r.position] - uint64(int64(r.borrow)) }

// small returns r's number itself, if that fits in a word.
func (t *target) small(r rest) (int64, bool) { return int64(t.low(r)), t.length-int(r.position) <= 62 }

// shift divides r's number by 2^k, rounding down, for k ≤ reach.
func (t *target) shift(r rest, k int) rest {
	mask := int64(1)<<k - 1
	return rest{r.position + int32(k), int32((int64(r.borrow) - int64(t.windows[r.position])&mask + mask) >> k)}
}

// odd takes the factors of two out of r's number, and reports whether that is positive.
func (t *target) odd(r rest) (rest, bool) {
	for {
		if value, ok := t.small(r); ok && value <= 0 {
			return r, false
		}
		zeros := bits.TrailingZeros64(t.low(r))
		if zeros <= reach {
			r = t.shift(r, zeros)
			return r, int(r.position) <= t.length // which subtraction could pass without end
		}
		r = t.shift(r, reach)
	}
}

// run returns the number of ones at the low end of r's number, or fewer.
func (t *target) run(r rest) int {
	ones := bits.TrailingZeros64(^t.low(r))
	if ones < reach {
		return ones
	}
	if above := t.shift(r, reach); above.borrow == 0 {
		return reach + t.ones[above.position]
	}
	return reach
}

// skip takes k of those ones off.
func (t *target) skip(r rest, k int) rest {
	r = t.shift(r, min(k, reach))
	r.position += int32(max(k-reach, 0))
	return r
}
