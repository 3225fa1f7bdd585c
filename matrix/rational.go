package matrix

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
)

// Rational returns the matrices of fractions. A nil entry is 0.
//
// To put a fraction in lowest terms takes time in the square of its length. So a power
// gives [ErrTooLarge] if the entries over their common denominator would have over
// 2^21 bits each, or 2^31 in all. That is judged early, as it is for [Exact].
func Rational(size int) *Algebra[*big.Rat] { return newAlgebra(size, fractions{}) }

const maxFractionBits = 1 << 21

type fractions struct{}

func (fractions) constant(one bool) *big.Rat {
	if one {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}

func (fractions) zeros(n int) []*big.Rat { return pointers[big.Rat](n) }

func (fractions) isNormal(x []*big.Rat) bool { return !slices.Contains(x, nil) }

func (fractions) assign(z, x []*big.Rat) {
	for i, entry := range x {
		if entry == nil {
			z[i].SetUint64(0)
		} else {
			z[i].Set(entry)
		}
	}
}

func (fractions) cost(s shape) float64 { return integers{}.cost(s) }

// bytes counts as scratch the numerators over a common denominator.
func (fractions) bytes() (entry, scratch float64) { return 90, 80 }

// overCommon returns the numerators of x over its least common denominator, and that.
func overCommon(ctx context.Context, x []*big.Rat) (num []*big.Int, den *big.Int, err error) {
	var part big.Int
	num, den = make([]*big.Int, len(x)), big.NewInt(1)
	for _, entry := range x {
		if d := entry.Denom(); !entry.IsInt() && d.Cmp(den) != 0 {
			den.Mul(den, part.Quo(d, part.GCD(nil, nil, den, d)))
		}
	}
	for i := 0; i < len(x) && err == nil; i++ {
		num[i] = ntt.MulInt(new(big.Int), x[i].Num(), part.Quo(den, x[i].Denom()))
		err = footprint.Reserve(ctx, float64(40+num[i].BitLen()/8))
	}
	return num, den, err
}

// mul multiplies integers, so that each entry is put in lowest terms only once.
func (fractions) mul(w *worker, z, x, y []*big.Rat, s shape) {
	xNum, xDen, err := overCommon(w.ctx, x)
	yNum, yDen := xNum, xDen
	if err == nil && len(y) > 0 && &x[0] != &y[0] {
		yNum, yDen, err = overCommon(w.ctx, y)
	}
	if err != nil {
		w.fail(err)
		return
	}
	num, den := Exact(0).zeros(len(z)), ntt.MulInt(new(big.Int), xDen, yDen)
	integers{}.mul(w, num, xNum, yNum, s)
	words := float64(len(den.Bits()))
	w.each(len(z), float64(len(z))*10*productCost(words, words), func(i int) {
		w.keep(z[i].SetFrac(num[i], den).Num())
		w.keep(z[i].Denom())
	})
}

// limit is like that of [Exact]. The denominator of x^k is at most that of x to the
// size, times what the eigenvalues give it; and that part is squared with the power.
func (fractions) limit(ctx context.Context, x []*big.Rat, size int, n *big.Int) func(z []*big.Rat, doublings int) error {
	num, den, err := overCommon(ctx, x)
	if err != nil {
		return func([]*big.Rat, int) error { return err }
	}
	logSize, logEntry, logDen := math.Log2(float64(size)), float64(ntt.Longest(num)), float64(den.BitLen())
	return func(z []*big.Rat, doublings int) error {
		num, den, err := overCommon(ctx, z)
		if err != nil {
			return err
		}
		bits, denBits, logK := float64(ntt.Longest(num)), float64(den.BitLen()), float64(n.BitLen()-doublings)
		growth := max(denBits-1-float64(size)*logDen, bits-denBits-1-float64(size)*(logK+2*logSize+logEntry+1))
		bits = max(bits, denBits, math.Ldexp(growth, min(doublings, 200)))
		if bits > maxFractionBits || bits*float64(len(z)) > maxExactBits {
			return fmt.Errorf("%w: its fractions would pass the limit of 2^21 bits each, or 2^31 in all", ErrTooLarge)
		}
		return footprint.AdmitMany(ctx, 2*bits*float64(len(z)), bits)
	}
}

func (fractions) invert(w *worker, x []*big.Rat, size int) ([]*big.Rat, error) {
	num, den, err := overCommon(w.ctx, x)
	if err != nil {
		return nil, err
	}
	scaled, scale, err := scaledInverse(w, num, size)
	if err != nil {
		return nil, err
	}
	z := make([]*big.Rat, len(x))
	for i := 0; i < len(z) && w.poll() == nil; i++ {
		z[i] = new(big.Rat).SetFrac(scaled[i].Mul(scaled[i], den), scale)
		w.keep(z[i].Num())
		w.keep(z[i].Denom())
	}
	return z, w.poll()
}

func (exact) invert(w *worker, x []*big.Int, size int) ([]*big.Int, error) {
	z, scale, err := scaledInverse(w, x, size)
	if err != nil {
		return nil, err
	}
	if scale.BitLen() > 1 {
		return nil, fmt.Errorf("%w in the integers: the determinant is not ±1, so use Rational", ErrNoInverse)
	}
	for _, entry := range z {
		entry.Mul(entry, scale)
	}
	return z, nil
}

// scaledInverse returns the inverse of x times a scale, which is its determinant up to sign.
// Every number on the way is a minor, so each division is exact.
//
// Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination", 1968.
func scaledInverse(w *worker, x []*big.Int, n int) (z []*big.Int, scale *big.Int, err error) {
	var hadamard float64 // bounds the bits of a minor
	for i := range n {
		hadamard += float64(ntt.Longest(x[i*n:][:n])) + math.Log2(float64(n))/2
	}
	rows, scale := Exact(n).beside(x), big.NewInt(1)
	for j := range n {
		at := j
		for at < n && rows[at][j].Sign() == 0 {
			at++
		}
		if at == n {
			return nil, nil, errSingular
		}
		rows[j], rows[at] = rows[at], rows[j]
		pivot := rows[j]
		bits := min(hadamard, 2*float64(ntt.Longest(pivot)))
		if bits > 2*maxFractionBits || bits*float64(n*n) > maxExactBits {
			return nil, nil, fmt.Errorf("%w: the numbers of its inverse would pass the limit", ErrTooLarge)
		}
		if err := footprint.AdmitMany(w.ctx, bits*float64(n*n), bits); err != nil {
			return nil, nil, err
		}
		words := float64(len(pivot[j].Bits()))
		w.each(n, 6*float64(n*n)*productCost(words, words), func(i int) {
			var a, b big.Int
			for k := j + 1; k < 2*n && i != j; k++ {
				rows[i][k].Quo(a.Sub(ntt.MulInt(&a, rows[i][k], pivot[j]), ntt.MulInt(&b, rows[i][j], pivot[k])), scale)
			}
		})
		if err := w.poll(); err != nil {
			return nil, nil, err
		}
		scale = pivot[j]
	}
	return rightHalves(rows), scale, nil
}
