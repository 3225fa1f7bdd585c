package polynomial

import (
	"context"
	"math/big"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/oneword"
)

// Bostan and Mori, "A simple and fast algorithm for computing the N-th term of a
// linearly recurrent sequence", 2021.

// HalveDown takes a series p/q, where q has degree d, to one whose first coefficient is that at n ≥ 0.
//
// Since q(t)·q(-t) is even, the terms of p/q of one parity come from those of p(t)·q(-t) alone, and they make
// a series of the same form in t². halve takes that step, and cuts p and q to keep coefficients, since no
// others can affect the answer. The last step keeps one. The progress may be nil.
func HalveDown(ctx context.Context, n *big.Int, d int, progress func(done, total uint64), halve func(parity, keep int) error) error {
	steps := max(n.BitLen(), 1)
	for i := range steps {
		keep := d + 1
		if steps-i < 64 {
			keep = int(min(new(big.Int).Rsh(n, uint(i+1)).Int64(), int64(d))) + 1
		}
		if err := halve(int(n.Bit(i)), keep); err != nil {
			return err
		} else if progress != nil {
			progress(uint64(i+1), uint64(steps))
		}
		if err := cores.Poll(ctx); err != nil {
			return err
		}
	}
	return nil
}

// PrefersHalving reports whether [HalveDown] is the fastest way to a term of order d mod m. Otherwise package poly is faster
// with a power of x, since it works in place or packs the coefficients.
func PrefersHalving(m uint64, d int) bool {
	if ntt.HasVectors(m) {
		return m != 2 && d >= TransformOrder(m)
	}
	_, packs := ntt.NewPacking(m, d)
	return m != 2 && d >= 32 && (!packs || d >= 512)
}

// TransformOrder returns the order from which the halving is best done by transforms, as [Term] does it.
func TransformOrder(m uint64) int { return 20 + ntt.Threshold(m)/2 }

// TermBytes returns the memory for a term of order d mod m.
func TermBytes(m uint64, d int) float64 { return ntt.Bytes(m, 2*d+2, 4, 6) }

// Term returns a(n) mod m, where a(i) = c1·a(i-1) + … + cd·a(i-d) and n ≥ d. It is what package recurrence does
// at a high order, for a caller that has words and would take longer to make a big.Int of each than to read it.
func Term(ctx context.Context, m uint64, coeffs, init []uint64, n *big.Int, progress func(done, total uint64)) (uint64, error) {
	d, r := len(init), oneword.NewReducer(m)
	if err := footprint.Reserve(ctx, TermBytes(m, d)); err != nil {
		return 0, err
	}
	first, q := make([]uint64, d), make([]uint64, d+1)
	q[0] = r.Word(1)
	for i, c := range coeffs {
		first[i], q[i+1] = r.Word(init[i]), r.Sub(0, r.Word(c))
	}
	f := ntt.NewFraction(m, first, q)
	err := HalveDown(ctx, new(big.Int).Sub(n, big.NewInt(int64(d))), d, progress, func(parity, keep int) error {
		f.Halve(parity, keep)
		return nil
	})
	return f.Numerator(), err
}
