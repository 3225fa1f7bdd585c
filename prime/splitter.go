package prime

import (
	"context"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/dispatch"
)

// A splitter looks for a divisor of an odd n. Each method computes, mod n, a number that it
// hopes is 0 mod some of n's primes and not all. A gcd then gives the divisor.
//
// Its methods return nil if they find none. Once the context is done they all do, and soon.
type splitter struct {
	ctx context.Context
	err error
	n   *big.Int

	field              ring.Field
	registers          []ring.Word
	product, unchecked uint64 // estimated nanoseconds: for one product, and since the context was looked at
}

func newSplitter(ctx context.Context, n *big.Int) *splitter {
	field := dispatch.PrepareField(n).Ring(new(ring.Memory))
	return &splitter{ctx: ctx, n: n, field: field, product: dispatch.ProductTime(field.Len()), registers: make([]ring.Word, int(registerCount)*field.Len())}
}

func (s *splitter) element(r ring.Register) ring.Element {
	return s.registers[int(r)*s.field.Len():][:s.field.Len()]
}

// set takes an x that is not negative.
func (s *splitter) set(r ring.Register, x *big.Int) { s.field.Enter(s.element(r), x.Bits()) }

func (s *splitter) copy(to, from ring.Register) { copy(s.element(to), s.element(from)) }

// run reports whether the search may go on.
func (s *splitter) run(formula ring.Formula) bool {
	if s.err != nil {
		return false
	}
	s.field.Evaluate(s.registers, formula)
	if s.unchecked += s.product * uint64(len(formula)); s.unchecked > 1<<18 {
		s.unchecked, s.err = 0, cores.Poll(s.ctx)
	}
	return s.err == nil
}

func (s *splitter) value(r ring.Register) *big.Int {
	return new(big.Int).SetBits(slices.Clone(s.field.Leave(s.element(r))[0]))
}

// gcd returns that of a register and n.
func (s *splitter) gcd(r ring.Register) *big.Int {
	x := s.value(r)
	return x.GCD(nil, nil, x, s.n)
}

// proper returns a divisor of n, or nil if that is 1 or n.
func (s *splitter) proper(divisor *big.Int) *big.Int {
	if s.err != nil || divisor.Cmp(one) == 0 || divisor.Cmp(s.n) == 0 {
		return nil
	}
	return divisor
}
