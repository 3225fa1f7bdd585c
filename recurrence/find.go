package recurrence

import (
	"context"
	"fmt"
	"math/big"

	"github.com/binpow/binpow/internal/gf2"
	"github.com/binpow/binpow/prime"
)

// Find returns the shortest recurrence with no constant that gives the terms mod the
// prime p, or exactly if p is nil, by the Berlekamp–Massey algorithm. Under a modulus its time is
// nearly linear in the number of terms.
//
// It takes 2d terms to fix a recurrence of order d, and fewer give [ErrTooFewTerms].
// But almost any 2d numbers fit one, so only the terms past those are evidence.
// confirmed reports whether there are enough of them that random numbers would
// agree less than one time in a thousand.
//
// It returns [ErrNotPrime] if |p| is not prime. With no modulus it returns [ErrFractions] unless
// the coefficients are whole, as they are for any rule that gives integers for ever.
func Find(terms []*big.Int, p *big.Int) (r Recurrence, confirmed bool, err error) {
	return FindContext(context.Background(), terms, p, nil)
}

// FindContext is [Find] with the context and progress of [Recurrence.TermContext].
func FindContext(ctx context.Context, terms []*big.Int, p *big.Int, progress func(done, total uint64)) (r Recurrence, confirmed bool, err error) {
	r, err = shortest(job{ctx: ctx, progress: progress}, terms, p, len(terms)/2)
	if err == nil {
		confirmed, err = confirms(len(terms), len(r.Coeffs), p)
	}
	if err != nil {
		return Recurrence{}, false, err
	}
	return r, confirmed, nil
}

// confirms reports whether count terms confirm their rule of order d, mod p unless that is nil.
// It returns [ErrTooFewTerms] if they do not even determine it.
func confirms(count, d int, p *big.Int) (bool, error) {
	if count < 2*d {
		return false, fmt.Errorf("%w: the order is at least %d, which takes %d terms, not %d", ErrTooFewTerms, d, 2*d, count)
	}
	odds, each := 1, 1001
	if p != nil {
		each = atMost(new(big.Int).Abs(p), each)
	}
	for spare := count - 2*d; spare > 0 && odds <= 1000; spare-- {
		odds *= each
	}
	return odds > 1000, nil
}

// Shortest is like [FindContext], but never returns [ErrTooFewTerms]. If the order d is over half the
// number of terms, other rules as short fit them too, and the terms that follow are not determined.
func Shortest(ctx context.Context, terms []*big.Int, p *big.Int, progress func(done, total uint64)) (Recurrence, error) {
	return shortest(job{ctx: ctx, progress: progress}, terms, p, len(terms))
}

// shortest need only get the order right if that is above most.
func shortest(j job, terms []*big.Int, p *big.Int, most int) (Recurrence, error) {
	if p == nil {
		return findExact(j, terms, most)
	}
	switch p = new(big.Int).Abs(p); {
	case !prime.Probable(p):
		return Recurrence{}, ErrNotPrime
	case p.BitLen() == 2 && p.Bit(0) == 0:
		return findMod2(j, terms)
	case p.IsUint64():
		return find(j, newWords(p.Uint64()), terms)
	}
	return find(j, integers{p}, terms)
}

func find[T any](j job, field ring[T], terms []*big.Int) (r Recurrence, err error) {
	if err := reserveCopies(j.ctx, 1, terms); err != nil {
		return r, err
	}
	s, err := berlekampMassey(j, field, fromInts(field, terms))
	if err != nil {
		return r, err
	}
	return Recurrence{Coeffs: field.toInts(s.coeffs()), Init: field.toInts(s.init)}, nil
}

func findMod2(j job, terms []*big.Int) (r Recurrence, err error) {
	if err := reserveCopies(j.ctx, 1, terms); err != nil {
		return r, err
	}
	field := newWords(2)
	bits := fromInts(field, terms)
	q, order := gf2.ShortestRule(gf2.Pack(bits), len(bits), func(done int) bool {
		err = j.report(done, len(bits))
		return err == nil
	})
	if err != nil {
		return r, err
	}
	return Recurrence{Coeffs: field.toInts(gf2.Unpack(q, order+1)[1:]), Init: field.toInts(bits[:order])}, nil
}
