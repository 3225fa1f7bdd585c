package poly

import (
	"context"
	"fmt"
	"math/big"

	"github.com/binpow/binpow/internal/footprint"
)

// NewField returns the field GF(p^k), as the polynomials mod f of degree k. It is
// [NewModulus] with a proof that all but 0 have an inverse, and its powers take
// their exponents mod p^k - 1.
//
// It is also the test of irreducibility: it returns [ErrNotPrime] unless p is
// prime, and then [ErrReducible] unless f is irreducible mod p. To pass takes
// at most about k powers to the p, and most polynomials fail far sooner.
func NewField(p uint64, f []uint64) (*Modulus, error) {
	return NewFieldContext(context.Background(), p, f, nil)
}

// NewFieldContext is [NewField] for a high degree. It stops and reports its
// progress as [Modulus.PowContext] does, but a step is many products.
func NewFieldContext(ctx context.Context, p uint64, f []uint64, progress func(done, total uint64)) (*Modulus, error) {
	prime := new(big.Int).SetUint64(p)
	if !prime.ProbablyPrime(0) { // exact below 2^64
		return nil, fmt.Errorf("%w: %d", ErrNotPrime, p)
	}
	m, err := NewModulus(p, f)
	if err != nil {
		return nil, err
	}
	if m.degree == 0 {
		return nil, fmt.Errorf("%w: it is a constant", ErrReducible)
	}
	if err := footprint.Reserve(ctx, m.powBytes(nil, minusOne)); err != nil {
		return nil, err
	}
	if err := newIrreducibility(ctx, m, prime, progress).test(); err != nil {
		return nil, err
	}
	m.order = new(big.Int).Exp(prime, big.NewInt(int64(m.degree)), nil)
	m.order.Add(m.order, minusOne)
	return m, nil
}
