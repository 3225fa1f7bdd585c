package modexp

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/oneword"
)

// maxComparedWords bounds the work of finding the least root: their number times their length.
const maxComparedWords = 1 << 22

// leastRoot returns the least root, or else any.
func (s *rootSearch) leastRoot(f *Factored, sets []*rootSet) (root *big.Int, least bool) {
	period, count := combined(sets)
	if count.Cmp(big.NewInt(int64(max(maxComparedWords/wordsOf64(period), 1)))) > 0 {
		// How many are tried decides the result, so this counts products of 64-bit words, and not the processor's time.
		n := wordsOf64(f.value)
		if root = s.ascend(f.value, min(1<<27/(uint64(s.k.BitLen())*(2*n*n+32)), 1<<16)+2); root != nil {
			return root, true
		}
		return s.join(sets, period), false
	}
	// The least root is near period/count. Where counting up to that takes less than comparing
	// all the roots, it gets as long as comparing would.
	if tries := count.Uint64() / 6 / uint64(s.k.BitLen()); len(sets) == 1 && f.value.IsUint64() && period.Uint64()/count.Uint64() < tries {
		if root = s.ascend(f.value, tries); root != nil {
			return root, true
		}
	}
	switch set := sets[0]; {
	case len(sets) > 1:
	case count.Cmp(two) == 0:
		return slices.MinFunc([]*big.Int{set.first, new(big.Int).Sub(period, set.first)}, (*big.Int).Cmp), true
	case isOne(count):
		return set.first, true
	case period.IsUint64():
		return new(big.Int).SetUint64(leastInCoset(set.first.Uint64(), new(big.Int).Mod(set.unity(), period).Uint64(), count.Uint64(), period.Uint64())), true
	}
	return s.leastSum(sets, period), true
}

func wordsOf64(x *big.Int) uint64 { return uint64(x.BitLen()+63) / 64 }

// ascend returns the least root mod m if that is below tries, and otherwise nil.
func (s *rootSearch) ascend(m *big.Int, tries uint64) *big.Int {
	x := new(big.Int).Mod(s.x, m)
	if m.IsUint64() && m.Bit(0) == 1 && s.k.IsUint64() {
		return ascendWord(x.Uint64(), s.k, m.Uint64(), tries)
	}
	mod, _ := NewModulus(m) // which is not zero
	for r := new(big.Int); r.Uint64() < tries && s.err == nil; r.Add(r, one) {
		if s.expUnder(r, s.k, mod).Cmp(x) == 0 {
			return r
		}
	}
	return nil
}

// ascendWord is ascend for an odd m. The power of a composite r is the product of two that came before.
func ascendWord(x uint64, k *big.Int, m, tries uint64) *big.Int {
	mod := oneword.New(m).ForReuse()
	x = mod.Enter(x)
	powers := make([]uint64, 0, min(tries, 1024))
	for r := range tries {
		var power uint64
		switch {
		case r > 2 && r%2 == 0:
			power = mod.Mul(powers[2], powers[r/2])
		case r > 3 && r%3 == 0:
			power = mod.Mul(powers[3], powers[r/3])
		case r > 5 && r%5 == 0:
			power = mod.Mul(powers[5], powers[r/5])
		case r > 7 && r%7 == 0:
			power = mod.Mul(powers[7], powers[r/7])
		default:
			power = mod.Enter(mod.Exp(r, k.Bits()))
		}
		if powers = append(powers, power); power == x {
			return new(big.Int).SetUint64(r)
		}
	}
	return nil
}

// leastInCoset returns the least of first·unity^i mod an odd m, where unity has the order count.
//
// Each is a row's first number a times one of a table of powers u. With a/m as a fraction of 64 bits, one
// wrapping product gives that of a·u mod m, too low by under m units. Only the few that may then be
// the least so far are computed. If count is even, -1 is a power of unity, so the negatives of the first half are the second.
func leastInCoset(first, unity, count, m uint64) uint64 {
	mod, isEven := oneword.New(m), count%2 == 0
	if isEven {
		count /= 2
	}
	var room [512]uint64
	powers := room[:min(int(2*math.Sqrt(float64(count))), len(room))]
	step, stride := mod.Enter(unity), uint64(1) // a product by an entered number leaves a plain one plain
	for i := range powers {
		powers[i], stride = stride, mod.Mul(stride, step)
	}
	stride = mod.Enter(stride)

	least := first
	for a, done := first, uint64(0); done < count; a, done = mod.Mul(a, stride), done+uint64(len(powers)) {
		fraction, entered := bits.Div64(a, 0, m)
		// The estimates that need a look are from -below to bound.
		bound, _ := bits.Div64(least, 0, m)
		below, wraps := m, uint64(0)
		if isEven {
			below, wraps = bits.Add64(m, bound, 1)
		}
		span, carry := bits.Add64(below, bound, 0)
		span |= -(wraps | carry)
		for _, u := range powers {
			if fraction*u+below <= span {
				r := mod.Mul(entered, u)
				if least = min(least, r); isEven {
					least = min(least, m-r)
				}
			}
		}
	}
	return least
}

// leastSum returns the least root that the sets make.
//
// A root is a sum of one term from each set. The sets are parted in two, and the sums of the smaller part are
// sorted. The best of them to add to a sum of the other part is the first that reaches the period, or else the least.
func (s *rootSearch) leastSum(sets []*rootSet, period *big.Int) *big.Int {
	slices.SortFunc(sets, func(a, b *rootSet) int { return b.count.Cmp(a.count) })
	type part struct {
		terms []rootTerm
		sums  int64
	}
	larger, smaller := part{sums: 1}, part{sums: 1}
	for _, set := range sets {
		t := rootTerm{first: s.term(set, period), count: set.count.Int64()}
		if t.count > 1 {
			t.unity = set.unity()
		}
		if smaller = (part{append(smaller.terms, t), smaller.sums * t.count}); smaller.sums > larger.sums {
			larger, smaller = smaller, larger
		}
	}
	var sorted []*big.Int
	s.eachSum(new(big.Int), smaller.terms, period, func(sum *big.Int) { sorted = append(sorted, new(big.Int).Set(sum)) })
	slices.SortFunc(sorted, (*big.Int).Cmp)

	least, root := new(big.Int).Set(period), new(big.Int)
	s.eachSum(new(big.Int), larger.terms, period, func(sum *big.Int) {
		if i, _ := slices.BinarySearchFunc(sorted, root.Sub(period, sum), (*big.Int).Cmp); i < len(sorted) {
			root.Sub(sorted[i], root)
		} else {
			root.Add(sorted[0], sum)
		}
		if root.Cmp(least) < 0 {
			least.Set(root)
		}
	})
	return least
}

// A rootTerm stands for the count numbers first·unity^i.
type rootTerm struct {
	first, unity *big.Int
	count        int64
}

// eachSum calls visit with each sum mod m of start and one number of each term, until the search fails.
func (s *rootSearch) eachSum(start *big.Int, terms []rootTerm, m *big.Int, visit func(sum *big.Int)) {
	if len(terms) == 0 {
		visit(start)
		return
	}
	t, sum := terms[0], new(big.Int)
	for i, x := int64(1), new(big.Int).Set(t.first); s.err == nil; i++ {
		if sum.Add(start, x).Cmp(m) >= 0 {
			sum.Sub(sum, m)
		}
		if s.eachSum(sum, terms[1:], m, visit); i == t.count {
			return
		}
		s.mulMod(x, x, t.unity, m)
	}
}
