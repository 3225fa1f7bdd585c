package eval

import (
	"context"
	"errors"
	"math/big"
	"sync/atomic"

	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
	"github.com/binpow/binpow/internal/period"
	"github.com/binpow/binpow/modexp"
)

// root returns the least k-th root of x, as the value of e.
func (r reducer) root(e *Expr, x, k *big.Int) (*big.Int, error) {
	z, err := r.rootOf(x, k)
	switch {
	case errors.Is(err, modexp.ErrNoRoot):
		return nil, e.at.Errorf(err, "has no value, because %s has no root of degree %s modulo %s; use another base or modulus", brief(x), brief(k), brief(r.m.Value))
	case errors.Is(err, modexp.ErrArgument):
		return nil, e.at.Errorf(syntax.ErrLimit, "needs a discrete logarithm for the large primes of its degree, and the limit for their product is 2^40; use a smaller degree")
	case errors.Is(err, errManyRoots):
		return nil, e.at.Errorf(syntax.ErrAmbiguous, "has too many roots to find the least; to take one of them, give it to binpow or its batch with --any")
	}
	return z, e.unfactored(err, false)
}

// WordRoot returns the value of x^(1/k) mod m, for k and m from 1 up, without the work of an expression.
// If ok is false there is none, and the expression tells why.
func WordRoot(ctx context.Context, x, k, m uint64, opt Options) (root uint64, ok bool) {
	r := reducer{evaluator: newEvaluator(ctx, nil), m: period.Number{Value: new(big.Int).SetUint64(m)}}
	r.anyRoot = opt.AnyRoot
	z, err := r.rootOf(new(big.Int).SetUint64(x%m), new(big.Int).SetUint64(k))
	if err != nil {
		return 0, false
	}
	return z.Uint64(), true
}

var errManyRoots = errors.New("eval: too many roots to find the least")

// rootOf is root for a residue x, with errors that are not yet worded.
func (r reducer) rootOf(x, k *big.Int) (*big.Int, error) {
	if x.BitLen() <= 1 {
		return x, nil
	}
	factored, err := r.factored()
	if err != nil {
		return nil, err
	}
	find := factored.Root
	if r.anyRoot {
		find = factored.AnyRoot
	}
	z, least, err := find(r.ctx, nil, x, k, nil)
	if err == nil && !least && !r.anyRoot {
		return nil, errManyRoots
	}
	return z, err
}

// lastFactored is the modulus of the last root. The rows of a batch often share one, and
// a Factored keeps what it has worked out for earlier roots.
var lastFactored atomic.Pointer[factoredModulus]

type factoredModulus struct {
	value *big.Int
	*modexp.Factored
}

// factored returns the modulus with its primes.
func (r reducer) factored() (factored *modexp.Factored, err error) {
	m := r.m.Value
	if last := lastFactored.Load(); last != nil && last.value.Cmp(m) == 0 {
		return last.Factored, nil
	}
	factors := []modexp.Factor{{Prime: m, Power: 1}}
	if m.IsUint64() { // and most likely prime
		factored, _ = modexp.NewFactored(factors...)
	}
	if factored == nil {
		found, err := period.Factorer{Primes: primesOf, Timeout: r.timeout}.Factor(r.ctx, r.m)
		if err != nil {
			return nil, err
		}
		factors = factors[:0]
		for _, f := range found {
			factors = append(factors, modexp.Factor(f))
		}
		if factored, err = modexp.NewFactored(factors...); err != nil {
			return nil, err
		}
	}
	// A longer modulus may have split only by the way that it was written, and the next need not be written so.
	if m.IsUint64() || len(factors) == 1 {
		lastFactored.Store(&factoredModulus{new(big.Int).Set(m), factored})
	}
	return factored, nil
}
