package modexp

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith/roots"
)

// Pohlig and Hellman, "An improved algorithm for computing logarithms over GF(p)", 1978.
// Shanks, "Class number, a theory of factorization, and genera", 1971.

// A sylow is the subgroup of a unitGroup whose order is q^s, the highest power of the prime q
// that divides p - 1. It is set up for logarithms to its generator, and is immutable.
type sylow struct {
	generator *big.Int
	whole     *subgroup

	// Logarithms in the subgroup that base generates, of this order, are looked up.
	base  *big.Int
	order int64
	table *logTable // nil if it is too long to keep
}

// A subgroup has the order q^n, and the generator c^(q^(s-n)) for that of the sylow, c. A logarithm in it has n
// digits in base q. Its lower digits are a logarithm in low, and its upper ones are one in high.
type subgroup struct {
	order     *big.Int
	inverse   *big.Int  // of the generator
	low, high *subgroup // nil if a table covers this one
}

// maxKeptBabies bounds a logTable that outlives its root.
const maxKeptBabies = 1 << 12

// newSylow returns the subgroup for a prime q below 2^40 that divides the order.
func (g groupSearch) newSylow(q *big.Int) *sylow {
	s := roots.Remove(new(big.Int).Set(g.order), q)
	// A table serves as many digits at once as take it about the work of one logarithm to fill.
	width, y := 1, &sylow{order: q.Int64()}
	for ; width < s && y.order <= int64(min(4*s*q.BitLen(), 256))/q.Int64(); width++ {
		y.order *= q.Int64()
	}
	y.generator = g.ofOrder(raised(q, s), []*big.Int{q})
	y.base = g.pow(y.generator, raised(q, s-width))
	if babiesFor(y.order) <= maxKeptBabies {
		y.table = g.newLogTable(y)
	}

	// Halving gives only a few different lengths at each depth.
	made := map[int]*subgroup{}
	var within func(n, outer int, outerInverse *big.Int) *subgroup
	within = func(n, outer int, outerInverse *big.Int) *subgroup {
		if made[n] == nil {
			h := &subgroup{order: raised(q, n)}
			if made[n] = h; n > width {
				lower := (n + width - 1) / width / 2 * width
				h.inverse = g.pow(outerInverse, raised(q, outer-n))
				h.low, h.high = within(lower, n, h.inverse), within(n-lower, n, h.inverse)
			}
		}
		return made[n]
	}
	y.whole = within(s, s, g.pow(y.generator, minusOne))
	return y
}

// log returns the logarithm of x in y. If x is not in y, the result means nothing, and the search may fail with ErrNoRoot.
func (g groupSearch) log(y *sylow, x *big.Int) *big.Int {
	table := y.table
	var in func(h *subgroup, x *big.Int) *big.Int
	in = func(h *subgroup, x *big.Int) *big.Int {
		switch {
		case isOne(x) || g.err != nil:
			return new(big.Int)
		case h.low != nil:
			low := in(h.low, g.pow(x, h.high.order))
			high := in(h.high, g.mul(x, g.pow(h.inverse, low)))
			return high.Add(high.Mul(high, h.low.order), low)
		case table == nil:
			if !isOne(g.pow(x, h.order)) { // and a long table would be in vain
				g.fail(ErrNoRoot)
			}
			table = g.newLogTable(y)
		}
		return newInt().SetInt64(g.lookUp(y, table, x) / (y.order / h.order.Int64()))
	}
	return in(y.whole, x)
}

// A logTable has the baby steps of Shanks's method: the first powers of a base.
type logTable struct {
	// exponents has i under the fingerprint of base^i, or if that is taken, under the next free number.
	exponents map[uint64]int32
	giant     *big.Int // base^-len(exponents)
	isExact   bool     // it has every power of the base, each under its own fingerprint
}

// babiesFor returns the length of the table for a base of the given order.
func babiesFor(order int64) int64 {
	return min(order, max(int64(math.Sqrt(float64(order)))+1, 256))
}

// fingerprint depends on every word of x, since under a prime such as 2^256 - 2^32 + 1 many roots of unity end alike.
func fingerprint(x *big.Int) (h uint64) {
	for _, w := range x.Bits() {
		h = bits.RotateLeft64(h^uint64(w), 29) * 0x9e3779b97f4a7c15
	}
	return h
}

func (g groupSearch) newLogTable(y *sylow) *logTable {
	babies := babiesFor(y.order)
	t, x := &logTable{exponents: make(map[uint64]int32, min(babies, maxKeptBabies)), isExact: babies == y.order}, big.NewInt(1)
	for i := int32(0); int64(i) < babies && g.err == nil; i++ {
		key := fingerprint(x)
		for _, taken := t.exponents[key]; taken; _, taken = t.exponents[key] {
			key, t.isExact = key+1, false
		}
		t.exponents[key] = i
		g.mulMod(x, x, y.base, &g.mod.value)
	}
	t.giant = g.pow(x, minusOne)
	return t
}

// lookUp returns the logarithm of x to the base of y, as log does.
func (g groupSearch) lookUp(y *sylow, t *logTable, x *big.Int) int64 {
	for skipped := int64(0); skipped < y.order && g.err == nil; skipped += int64(len(t.exponents)) {
		key := fingerprint(x)
		for i, ok := t.exponents[key]; ok; i, ok = t.exponents[key] {
			if t.isExact || g.pow(y.base, big.NewInt(int64(i))).Cmp(x) == 0 {
				return skipped + int64(i)
			}
			key++
		}
		x = g.mul(x, t.giant)
	}
	g.fail(ErrNoRoot)
	return 0
}
