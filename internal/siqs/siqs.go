// Package siqs splits a number by the self-initializing quadratic sieve. Its time depends on the
// length of the number, and not on that of the factors.
//
// A relation is a y for which y² - kn, for a small multiplier k, is a product of the primes of a factor base. Once
// there are about as many relations as primes, some of them multiply to x² = z² mod n, and
// at least half of the time x - z then shares a proper factor with n.
package siqs

import (
	"context"
	"math/big"

	"github.com/binpow/binpow/internal/cores"
)

// Pomerance, "The quadratic sieve factoring algorithm", 1984.
// Silverman, "The multiple polynomial quadratic sieve", 1987.
// Contini, "Factoring integers with the self-initializing quadratic sieve", 1997.

// The lengths of the numbers that [Split] takes. The longest need minutes, and a matrix of 50 MB.
const (
	MinBits = 56
	MaxBits = 256
)

// A tuning has the parameters for numbers of one length.
type tuning struct {
	bits     int
	primes   int // in the factor base
	interval int // the values of each polynomial that are sieved, a multiple of 32
	large    int // one prime of a relation may be this many times the last of the base
}

var tunings = []tuning{
	{MinBits, 36, 1 << 12, 10},
	{64, 50, 1 << 12, 10},
	{80, 90, 1 << 13, 15},
	{96, 160, 1 << 14, 20},
	{112, 300, 1 << 15, 25},
	{128, 530, 1 << 15, 30},
	{160, 1600, 1 << 16, 50},
	{192, 4300, 1 << 16, 80},
	{224, 10_000, 1 << 17, 100},
	{MaxBits, 20_000, 1 << 18, 120},
}

// tuningFor takes the row at or above the given bits, with a base between that row's and the one before.
func tuningFor(bits int) tuning {
	i := 1
	for tunings[i].bits < bits {
		i++
	}
	below, t := tunings[i-1], tunings[i]
	t.primes -= (t.primes - below.primes) * (t.bits - bits) / (t.bits - below.bits)
	return t
}

// Split returns a proper divisor of n, which is odd, composite, no perfect power, and of MinBits
// to MaxBits bits. It returns nil if it runs out of polynomials, and ctx.Err() soon after ctx is done.
func Split(ctx context.Context, n *big.Int) (*big.Int, error) {
	t := tuningFor(n.BitLen())
	base, divisor := newFactorBase(n, t.primes)
	if divisor != nil {
		return divisor, nil
	}
	f := newFamily(base, t.interval)
	s, m := newSieve(f, t), newMatrix(n, base)
	for f.next() {
		for r := range s.relations {
			if divisor := m.add(r); divisor != nil {
				return divisor, nil
			}
		}
		if err := cores.Poll(ctx); err != nil {
			return nil, err
		}
	}
	return nil, nil
}
