// Package recurrence finds distant terms of linear recurrences, exactly or mod m.
//
// [Recurrence.Term] takes time in the logarithm of the index. [Find] recovers a
// recurrence from its first terms. [Fibonacci] and [Lucas] are faster for their two.
// [Rational] and [FindRational] take fractions.
//
// Throughout, a nil modulus asks for the exact integer. Any other may be prime or
// not, its sign is ignored, and the result lies in [0, |m|). No function changes its
// arguments, and no result shares memory with them.
package recurrence

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/polynomial"
)

var (
	// ErrShape reports a recurrence that does not have one initial term for each coefficient.
	ErrShape = errors.New("recurrence: wrong shape")
	// ErrZeroModulus reports a modulus of zero.
	ErrZeroModulus = errors.New("recurrence: the modulus is zero")
	// ErrNegativeIndex reports a term before the first that the rule does not give, because
	// the step back divides by the last coefficient.
	ErrNegativeIndex = errors.New("recurrence: the index is negative")
	// ErrTooLarge reports an exact term of over 2^31 bits, or work on numbers of over 2^32 bits in all,
	// or a denominator of over 2^22 bits.
	ErrTooLarge = errors.New("recurrence: the numbers are too large")
	// ErrOrder reports an order above [MaxCompanionOrder] for the method [Companion].
	ErrOrder = errors.New("recurrence: the order is too high for a matrix")
	// ErrNotPrime reports a modulus for [Find] that is not prime.
	ErrNotPrime = errors.New("recurrence: the modulus is not prime")
	// ErrTooFewTerms reports terms that fit more than one shortest recurrence.
	ErrTooFewTerms = errors.New("recurrence: too few terms")
	// ErrFractions reports terms whose shortest recurrence has coefficients that are not whole.
	// [FindRational] takes those.
	ErrFractions = errors.New("recurrence: the coefficients are not whole")
)

// A Recurrence of order d defines a sequence by a(0) … a(d-1) and, from there on,
//
//	a(i) = c1·a(i-1) + … + cd·a(i-d) + Constant.
//
// A nil number in it is 0, and the others need not be reduced.
type Recurrence struct {
	Coeffs   []*big.Int // c1 … cd
	Init     []*big.Int // a(0) … a(d-1)
	Constant *big.Int
}

// A Method is a way to reach a term. All give the same answer.
type Method int

const (
	// Fastest chooses among the others.
	Fastest Method = iota
	// Companion raises the d × d matrix that takes d terms to the next d. It is
	// for orders up to [MaxCompanionOrder], and exact entries of 2^31 bits in all.
	Companion
	// Kitamasa takes x^n mod the characteristic polynomial, whose coefficients
	// give a(n) as a combination of the initial terms.
	Kitamasa
	// BostanMori halves the index in the generating function, with two products
	// of polynomials for each bit and no division.
	BostanMori
)

// Term returns a(n) mod m, or a(n) itself if m is nil. n may have any length.
//
// For a negative n the rule runs backwards. That gives [ErrNegativeIndex] if the last
// coefficient has no inverse mod m, or if the exact term is not whole; see [Recurrence.Fraction].
//
// An exact term gives [ErrTooLarge] if it would have over 2^31 bits, or if d numbers
// of its size would have over 2^32. That is judged from how fast the sequence
// grows, before the work or the memory is large. So a periodic or polynomial
// sequence takes any index. Under a modulus, d numbers as long as m may have 2^32
// bits, or d² of them for [Companion].
func (r Recurrence) Term(n, m *big.Int) (*big.Int, error) {
	return r.TermContext(context.Background(), n, m, Fastest, nil)
}

// TermContext is [Recurrence.Term] by a given method, for terms that take long. It
// returns ctx.Err() soon after ctx is done. If progress is not nil it is called
// after each step, with the number done and their total. It panics if method is
// not one of this package's.
func (r Recurrence) TermContext(ctx context.Context, n, m *big.Int, method Method, progress func(done, total uint64)) (*big.Int, error) {
	if m == nil && n.Sign() < 0 {
		z, err := r.Fraction(ctx, n, method, progress)
		if err != nil {
			return nil, err
		} else if !z.IsInt() {
			return nil, fmt.Errorf("%w, and the term is not whole", ErrNegativeIndex)
		}
		return z.Num(), nil
	}
	err := r.check(m, method)
	if err != nil {
		return nil, err
	}
	if err := reserveCopies(ctx, 1, r.Coeffs); err != nil {
		return nil, err
	}
	r, j := r.homogeneous(one), job{ctx, n, progress}
	if m == nil {
		return exactTerm(j, r, method)
	}
	m = new(big.Int).Abs(m)
	// A residue is as long as m however short the number was, so this comes before any is made.
	residues := float64(len(r.Init))
	if method == Companion {
		residues *= residues
	}
	if !m.IsUint64() && residues*float64(m.BitLen()) > maxWorkBits {
		return nil, errWork
	}
	if err := footprint.Reserve(ctx, termBytes(len(r.Init), m, method)); err != nil {
		return nil, err
	}
	if n.Sign() < 0 {
		if r, j.n, err = r.backward(n, m); err != nil {
			return nil, err
		}
	}
	if m.IsUint64() {
		return newSequence(newWords(m.Uint64()), r).term(j, method)
	}
	return newSequence(integers{m}, r).term(j, method)
}

// reserveCopies asks for the memory of the given number of copies of the lists.
func reserveCopies(ctx context.Context, copies float64, lists ...[]*big.Int) error {
	var bytes float64
	for _, list := range lists {
		for _, x := range list {
			bytes += float64(64 + orZero(x).BitLen()/8)
		}
	}
	return footprint.Reserve(ctx, copies*bytes)
}

// termBytes returns the memory for a term of order d mod m. Packages matrix and poly ask for that of their powers.
func termBytes(d int, m *big.Int, method Method) float64 {
	if m.IsUint64() {
		return polynomial.TermBytes(m.Uint64(), d)
	}
	bytes := float64(d) * (400 + 1.5*float64(m.BitLen())) // the residues
	product := ntt.ExactBytes(2*float64(d), 2*float64(m.BitLen()))
	switch method {
	case Companion:
		return bytes + 8*float64(d*d)
	case Kitamasa: // whose residues keep alive the products that they were cut from
		return bytes + 2.5*product
	default:
		return bytes + product
	}
}

func (r Recurrence) check(m *big.Int, method Method) error {
	switch d := len(r.Coeffs); {
	case method < Fastest || method > BostanMori:
		panic("recurrence: unknown method")
	case len(r.Init) != d:
		return fmt.Errorf("%w: %d coefficients and %d initial terms", ErrShape, d, len(r.Init))
	case m != nil && m.Sign() == 0:
		return ErrZeroModulus
	case method == Companion && d > MaxCompanionOrder:
		return fmt.Errorf("%w: %d is above %d", ErrOrder, d, MaxCompanionOrder)
	}
	return nil
}

// homogeneous returns a recurrence for the same sequence with no constant. The
// difference of the rules for a(i) and a(i-1) is one, of order d+1. Both rules give
// lead·a(i), and a(d) must be whole.
func (r Recurrence) homogeneous(lead *big.Int) Recurrence {
	if orZero(r.Constant).Sign() == 0 {
		return r
	}
	d := len(r.Coeffs)
	coeffs, next, previous := make([]*big.Int, d+1), new(big.Int).Set(r.Constant), new(big.Int).Neg(lead)
	for i, c := range r.Coeffs {
		c = orZero(c)
		coeffs[i], previous = new(big.Int).Sub(c, previous), c
		next.Add(next, new(big.Int).Mul(c, orZero(r.Init[d-1-i])))
	}
	coeffs[d] = new(big.Int).Neg(previous)
	return Recurrence{Coeffs: coeffs, Init: append(slices.Clip(r.Init), next.Quo(next, lead))}
}
