package poly

import (
	"context"
	"errors"
	"math/big"
)

// Inverse returns the h for which g·h = 1 mod f, or [ErrNoInverse] if there is
// none. It finds every inverse that exists, whether or not m is prime.
func (m *Modulus) Inverse(g []uint64) ([]uint64, error) { return m.Pow(g, minusOne) }

var minusOne = big.NewInt(-1)

func (w *wordWorker) invert(ctx context.Context, g []uint64) ([]uint64, error) {
	m := w.m
	switch {
	case m.degree == 0 || m.ring.M == 1: // Here 0 is 1.
		return nil, nil
	case len(g) == 0:
		return nil, ErrNoInverse
	case !m.isSeries:
		return w.invertMod(ctx, g, m.ring.M)
	}
	c, ok := m.ring.unit(g[0])
	if !ok {
		return nil, ErrNoInverse
	}
	return trim(m.ring.reciprocal(g, c, m.degree)), nil
}

// invertMod returns an inverse of g mod f and t, a factor of m above 1.
//
// If Euclid's algorithm meets a coefficient with no inverse, that splits t into
// a·b. With inverses u mod a and v mod b, (1 - gu)(1 - gv) is 0 mod t, so that
// u + v - guv is one mod t. a and b need not be coprime.
func (w *wordWorker) invertMod(ctx context.Context, g []uint64, t uint64) ([]uint64, error) {
	r := newRing(t)
	z, err := euclid{r, ctx}.inverse(r.residues(g), r.residues(w.m.monic))
	var split factorError
	if !errors.As(err, &split) {
		return z, err
	}
	a, b := uint64(split), t/uint64(split)
	u, err := w.invertMod(ctx, g, a)
	v := u
	if err == nil && b != a {
		v, err = w.invertMod(ctx, g, b)
	}
	if err != nil {
		return nil, err
	}
	return w.m.ring.difference(w.m.ring.sum(u, v), w.mul(nil, g, w.mul(nil, u, v))), nil
}
