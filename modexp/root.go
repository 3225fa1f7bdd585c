package modexp

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith/roots"
	"github.com/binpow/binpow/internal/arith/short"
)

// ErrNoRoot reports that a number is no k-th power under a modulus.
var ErrNoRoot = errors.New("modexp: the number has no such root")

// Root sets z to a number whose k-th power is x, mod the product of the factors, and returns z.
// It returns [ErrNoRoot] if there is none. x may share a factor with the modulus.
//
// The root is the least there is, and least is true, unless there are too many to compare.
// That takes over 2^22 of them, divided by the modulus's length in units of 64 bits. They are
// counted first, and if they are too many Root compares none: it tries at most 2^16 small
// numbers, and if none is a root, it returns that of [Factored.AnyRoot] with least false.
//
// It returns [ErrArgument] unless k ≥ 1. It may also do so if k has a factor q > 2^40 with no prime
// below 2^20, and q² divides p - 1 for a prime p of the modulus: that root is as hard as a discrete logarithm.
// The context and progress are those of [Modulus.ExpContext].
func (f *Factored) Root(ctx context.Context, z, x, k *big.Int, progress func(done, total uint64)) (root *big.Int, least bool, err error) {
	return f.root(ctx, z, x, k, progress, (*rootSearch).leastRoot)
}

// AnyRoot is [Factored.Root] without the search for the least root. The same arguments always
// give the same one. least is true if it is known to be the least even so, as the only root is.
func (f *Factored) AnyRoot(ctx context.Context, z, x, k *big.Int, progress func(done, total uint64)) (root *big.Int, least bool, err error) {
	return f.root(ctx, z, x, k, progress, (*rootSearch).anyRoot)
}

// root finds the roots mod each prime power, and lets choose make one root of them.
func (f *Factored) root(ctx context.Context, z, x, k *big.Int, progress func(done, total uint64),
	choose func(*rootSearch, *Factored, []*rootSet) (*big.Int, bool),
) (root *big.Int, least bool, err error) {
	switch {
	case f == nil || len(f.parts) == 0:
		return nil, false, ErrZeroModulus
	case k.Sign() <= 0:
		return nil, false, fmt.Errorf("%w: a root's degree must be at least 1", ErrArgument)
	}
	root, err = watch(ctx, progress, uint64(len(f.parts)), func(meter *meter) (*big.Int, error) {
		// A root takes an unknown number of powers, so they check the context and count for no progress.
		s := &rootSearch{quiet: meter.silenced(), w: newWorkspace(), x: x, k: k}
		defer s.w.release()
		sets := make([]*rootSet, len(f.parts))
		for i := range f.parts {
			if sets[i] = s.under(&f.parts[i]); s.err != nil {
				return nil, s.err
			}
			s.err = meter.advance(1, checkInterval)
		}
		root, least = choose(s, f, sets)
		return root, s.err
	})
	if err != nil {
		return nil, false, err
	}
	return orNew(z).Set(root), least, nil
}

// A rootSearch looks for the k-th roots of x. It keeps its first error, after which every power is 1.
type rootSearch struct {
	quiet *meter
	w     *workspace
	x, k  *big.Int
	err   error
}

func (s *rootSearch) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// spend records work, in estimated nanoseconds.
func (s *rootSearch) spend(work uint64) { s.fail(s.quiet.advance(0, work)) }

func (s *rootSearch) exp(x, y, m *big.Int) *big.Int { return s.power(x, y, m, nil) }

func (s *rootSearch) expUnder(x, y *big.Int, m *Modulus) *big.Int {
	return s.power(x, y, &m.value, &m.split)
}

func (s *rootSearch) power(x, y, m *big.Int, prepared *split) *big.Int {
	z := newInt()
	switch {
	case s.err != nil:
	case len(m.Bits()) == 1 && len(x.Bits()) == 1 && len(y.Bits()) == 1 && y.Sign() > 0:
		s.fail(powerWord(z, x, y, m.Uint64()))
		s.spend(256)
	default:
		s.fail(power(z, x, y, m, prepared, s.quiet))
		s.spend(uint64(y.BitLen()+1) * s.quiet.cost(len(m.Bits())))
	}
	if s.err != nil {
		z.SetUint64(1)
	}
	return z
}

// newInt returns a 0 with room for a few words, in one allocation.
func newInt() *big.Int {
	z := new(struct {
		big.Int
		words [4]big.Word
	})
	return z.SetBits(z.words[:0])
}

// mulMod sets z = x·y mod m, for x and y that are not negative, and returns z.
func (s *rootSearch) mulMod(z, x, y, m *big.Int) *big.Int {
	if m.IsUint64() && x.IsUint64() && y.IsUint64() {
		hi, lo := bits.Mul64(x.Uint64(), y.Uint64())
		s.spend(16)
		return z.SetUint64(bits.Rem64(hi, lo, m.Uint64()))
	}
	s.w.mem.Calc.Mul(&s.w.t, x, y)
	s.w.mem.Calc.Mod(z, &s.w.t, m)
	s.spend(s.quiet.divisionCost(len(m.Bits())))
	return z
}

var two = big.NewInt(2)

func isOne(x *big.Int) bool { return x.Cmp(one) == 0 }

func raised(p *big.Int, n int) *big.Int {
	if p.IsUint64() && n <= 64/p.BitLen() {
		return newInt().SetUint64(short.WrappingPower64(p.Uint64(), uint64(n)))
	}
	return new(big.Int).Exp(p, big.NewInt(int64(n)), nil)
}

// A rootSet is all the roots mod one prime power: the numbers that are, mod period, first
// times a count-th root of unity.
type rootSet struct {
	first, period, count *big.Int
	unity                func() *big.Int // returns one of order count, which must be small
}

// under returns the roots mod one prime power p^e.
func (s *rootSearch) under(part *primePower) *rootSet {
	p, unit := part.Prime, newInt().Mod(s.x, &part.mod.value)
	degree := part.Power // stands for any k from there up
	if s.k.Cmp(big.NewInt(int64(degree))) < 0 {
		degree = int(s.k.Int64())
	}
	if unit.Sign() == 0 {
		return &rootSet{first: unit, period: raised(p, (part.Power+degree-1)/degree), count: one}
	}
	group := groupSearch{s, part.units}
	if part.Power == 1 {
		return group.rootsOf(unit, s.k)
	}
	// If x is p^v·u, a root is p^(v/k) times a root of u mod p^(e-v).
	v := roots.Remove(unit, p)
	if v%degree != 0 {
		s.fail(ErrNoRoot)
		return nil
	}
	m, shift := &part.mod.value, raised(p, v/degree)
	if v > 0 {
		m = raised(p, part.Power-v)
	}
	set := group.lifted(unit, m, part.Power-v)
	set.first.Mul(set.first, shift)
	set.period.Mul(set.period, shift)
	return set
}

// combined returns the period of the roots mod the whole modulus, and how many lie below it. They must not be changed.
func combined(sets []*rootSet) (period, count *big.Int) {
	period, count = sets[0].period, sets[0].count
	for _, set := range sets[1:] {
		period, count = new(big.Int).Mul(period, set.period), new(big.Int).Mul(count, set.count)
	}
	return period, count
}

// anyRoot returns the root that the first of each set makes.
func (s *rootSearch) anyRoot(_ *Factored, sets []*rootSet) (root *big.Int, least bool) {
	period, count := combined(sets)
	return s.join(sets, period), isOne(count)
}

// join joins the first root of each set by the Chinese remainder theorem.
func (s *rootSearch) join(sets []*rootSet, period *big.Int) *big.Int {
	if len(sets) == 1 {
		return sets[0].first
	}
	sum := new(big.Int)
	for _, set := range sets {
		sum.Add(sum, s.term(set, period))
	}
	return sum.Mod(sum, period)
}

// term returns the number below the whole period that is the first root mod the set's own, and 0 mod the others.
func (s *rootSearch) term(set *rootSet, period *big.Int) *big.Int {
	others := new(big.Int).Quo(period, set.period)
	z := s.exp(others, minusOne, set.period)
	return z.Mul(s.mulMod(z, z, set.first, set.period), others)
}
