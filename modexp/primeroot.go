package modexp

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/arith/roots"
	"github.com/binpow/binpow/internal/primality"
)

// Adleman, Manders and Miller, "On taking roots in finite fields", 1977.
// Müller, "On the computation of square roots in finite fields", 2004.

// A unitGroup is the numbers from 1 to p - 1 under multiplication mod a prime p. It keeps what
// one root has worked out for the next. All of that follows from p and the degree, so no result depends on it.
type unitGroup struct {
	mod   *Modulus
	order *big.Int

	plans  memo[rootPlan] // by degree
	sylows memo[sylow]    // by prime
}

// A memo keeps up to maxMemos values, for keys of up to 64 bits. It is safe for concurrent use.
type memo[T any] struct {
	mu     sync.Mutex
	values map[uint64]*T
}

const maxMemos = 256

// recall returns the value that m has for a key, or else builds it, and keeps it unless the search has failed.
func recall[T any](s *rootSearch, m *memo[T], key *big.Int, build func(key *big.Int) *T) *T {
	if !key.IsUint64() {
		return build(key)
	}
	m.mu.Lock()
	value := m.values[key.Uint64()]
	if m.mu.Unlock(); value != nil {
		return value
	}
	if value = build(key); s.err == nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		if m.values == nil || len(m.values) == maxMemos {
			m.values = map[uint64]*T{}
		}
		m.values[key.Uint64()] = value
	}
	return value
}

// A groupSearch is a rootSearch in one unitGroup.
type groupSearch struct {
	*rootSearch
	*unitGroup
}

func (g groupSearch) pow(x, y *big.Int) *big.Int { return g.expUnder(x, y, g.mod) }

func (g groupSearch) mul(x, y *big.Int) *big.Int { return g.mulMod(newInt(), x, y, &g.mod.value) }

// A rootPlan is the part of a k-th root that does not depend on the number x.
//
// The k-th powers are a subgroup, whose order is easy·hard: easy is prime to k, and every prime of hard
// divides k. For d = 1/k mod easy, x^d is a root but for the miss x^(dk-1), whose order divides hard.
// A logarithm for each prime of hard takes that out.
type rootPlan struct {
	count        *big.Int // gcd(k, p - 1), the number of roots
	dLess, kLess *big.Int // d - 1 mod easy, and k - 1 mod p - 1
	corrections  []correction
	byLucas      bool // and then it needs none of those three

	unity atomic.Pointer[big.Int] // of order count, once that has been asked for
}

// A correction takes the prime q out of the order of the miss. Let k = q^t·k', let q^u be the power of q
// in hard, and let c generate the Sylow subgroup. If miss^others is c^(l·q^t), the root lacks the factor
// c^j, for j = -l/(k'·others) mod q^u.
type correction struct {
	*sylow
	others      *big.Int // hard, without q and the primes of earlier corrections
	share, size *big.Int // q^t and q^u
	factor      *big.Int // -1/(k'·others) mod q^u
}

// newPlan returns the rootPlan for k ≥ 1. If that fails, it has only the count.
func (g groupSearch) newPlan(k *big.Int) *rootPlan {
	plan := &rootPlan{kLess: new(big.Int).Sub(k, one)}
	k = new(big.Int).Add(plan.kLess.Mod(plan.kLess, g.order), one)
	plan.count = new(big.Int).GCD(nil, nil, k, g.order)
	if plan.byLucas = k.Cmp(two) == 0 && lucasPays(g.order); plan.byLucas {
		return plan
	}
	easy, hard := new(big.Int).Quo(g.order, plan.count), one
	for _, q := range g.primesOf(new(big.Int).GCD(nil, nil, plan.count, easy)) {
		rest := new(big.Int).Set(k)
		c := correction{sylow: recall(g.rootSearch, &g.sylows, q, g.newSylow), others: hard}
		c.share, c.size = raised(q, roots.Remove(rest, q)), raised(q, roots.Remove(easy, q))
		c.factor = g.exp(rest.Neg(rest.Mul(rest, hard)), minusOne, c.size)
		plan.corrections, hard = append(plan.corrections, c), new(big.Int).Mul(hard, c.size)
	}
	slices.Reverse(plan.corrections)
	plan.dLess = g.exp(k, minusOne, easy)
	plan.dLess.Mod(plan.dLess.Sub(plan.dLess, one), easy)
	return plan
}

// rootsOf returns the k-th roots of x, which is in the group.
func (g groupSearch) rootsOf(x, k *big.Int) *rootSet {
	plan := recall(g.rootSearch, &g.plans, k, g.newPlan)
	set := &rootSet{period: &g.mod.value, count: plan.count, unity: func() *big.Int { return g.unity(plan) }}
	switch refusal := g.err; {
	case refusal != nil: // which does not matter if there is no root
		g.err, set.first = nil, new(big.Int)
		if !isOne(g.pow(x, new(big.Int).Quo(g.order, plan.count))) {
			g.fail(ErrNoRoot)
		}
		g.fail(refusal)
	case plan.byLucas:
		set.first = g.squareRootByLucas(x)
	default:
		set.first = g.root(x, plan)
	}
	return set
}

// root returns one root of x.
func (g groupSearch) root(x *big.Int, plan *rootPlan) *big.Int {
	w := g.pow(x, plan.dLess)
	r := g.mul(w, x)
	if isOne(plan.count) {
		return r
	}
	miss := g.mul(g.pow(r, plan.kLess), w)
	for _, c := range plan.corrections {
		j := g.log(c.sylow, g.pow(miss, c.others))
		z := g.pow(c.generator, g.mulMod(j, j.Quo(j, c.share), c.factor, c.size))
		r, miss = g.mul(r, z), g.mul(g.mul(miss, z), g.pow(z, plan.kLess))
	}
	if !isOne(miss) {
		g.fail(ErrNoRoot)
	}
	return r
}

// maxLogPrimeBits keeps the table of a logarithm to 2^20 entries.
const maxLogPrimeBits = 40

// primesOf returns the primes of n by trial division, and fails unless that finds all.
func (s *rootSearch) primesOf(n *big.Int) (primes []*big.Int) {
	rest := new(big.Int).Set(n)
	for q := uint64(2); q <= 1<<(maxLogPrimeBits/2) && (!rest.IsUint64() || q*q <= rest.Uint64()) && s.err == nil; q += 1 + q&1 {
		if arith.RemainderWord(rest.Bits(), big.Word(q)) == 0 {
			primes = append(primes, big.NewInt(int64(q)))
			roots.Remove(rest, primes[len(primes)-1])
		}
		s.spend(uint64(len(rest.Bits())))
	}
	if rest.BitLen() > maxLogPrimeBits {
		s.fail(fmt.Errorf("%w: that root needs a discrete logarithm in a group of order %v", ErrArgument, rest))
	}
	if s.err != nil {
		return nil
	}
	if rest.BitLen() > 1 {
		primes = append(primes, rest)
	}
	return primes
}

// unity returns an element whose order is the count of a plan, which must be below 2^40.
func (g groupSearch) unity(plan *rootPlan) *big.Int {
	if z := plan.unity.Load(); z != nil {
		return z
	} else if plan.count.Cmp(two) == 0 {
		return g.order
	}
	z := g.ofOrder(plan.count, g.primesOf(plan.count))
	if g.err == nil {
		plan.unity.Store(z)
	}
	return z
}

// ofOrder returns an element of order n, which divides the group's and has the given primes.
// Any number that is no q-th power for any of them leads to one.
func (g groupSearch) ofOrder(n *big.Int, primes []*big.Int) *big.Int {
	cofactor := new(big.Int).Quo(g.order, n)
	for c := big.NewInt(2); ; c.Add(c, one) {
		if n.Bit(0) == 0 && big.Jacobi(c, &g.mod.value) == 1 { // which spares a power
			continue
		}
		z := g.pow(c, cofactor)
		isShort := func(q *big.Int) bool { return q.Bit(0) == 1 && isOne(g.pow(z, new(big.Int).Quo(n, q))) }
		if !slices.ContainsFunc(primes, isShort) || g.err != nil {
			return z
		}
	}
}

// lucasPays reports whether a square root in a group of the given order is faster by a Lucas sequence,
// which takes two products a bit and some Jacobi symbols, than by a logarithm. That takes about s products
// for each halving of s, where 2^s divides the order. The two may give different roots, so this goes by bits alone.
func lucasPays(order *big.Int) bool {
	s := order.TrailingZeroBits()
	return uint64(s)*uint64(bits.Len(s/8)) > uint64(order.BitLen())+512
}

// squareRootByLucas returns a square root of x, for p = 1 mod 4.
//
// If x is a square and x·t² - 4 is none, then V((p-1)/4) is ±t·√x, in the Lucas sequence with V(1) = x·t² - 2.
func (g groupSearch) squareRootByLucas(x *big.Int) *big.Int {
	p, t, first := &g.mod.value, new(big.Int), new(big.Int)
	if big.Jacobi(x, p) != 1 {
		g.fail(ErrNoRoot)
	}
	for g.err == nil && big.Jacobi(first, p) != -1 {
		t.Add(t, one)
		first.Sub(g.mul(x, first.Mul(t, t)), big.NewInt(4))
		g.spend(checkInterval)
	}
	first.Mod(first.Add(first, two), p)

	v := primality.NewSequence(p, first, g.order.BitLen(), &g.w.mem)
	twos, cost := int(g.order.TrailingZeroBits()), 2*g.quiet.cost(len(p.Bits()))
	for i := g.order.BitLen() - 1; i >= 2 && g.err == nil; i-- {
		if g.spend(cost); i >= twos {
			v.Step(g.order.Bit(i))
		} else {
			v.Double(primality.Low)
		}
	}
	return g.mul(v.Value(primality.Low), g.pow(t, minusOne))
}
