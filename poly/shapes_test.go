package poly_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/poly"
)

// The degrees lie on both sides of where small moduli are packed, and the tails on both sides of what counts as sparse.
func TestSmallModuliAndSparseTails(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for _, m := range []uint64{2, 3, 4, 7, 251, 2053, 1 << 31, 1<<31 + 1, 1 << 32, 1<<64 - 59} {
		for _, d := range []int{2, 7, 8, 12, 17, 65, 230, 1001} {
			if d > 1000 && (m != 3 || testing.Short()) {
				continue
			}
			tails := [][]uint64{random(rng, d), slices.Repeat([]uint64{m - 1}, d)}
			for _, degrees := range [][]int{{0}, {d / 2, 0}, {d - 8, 1}, {d - 7, 0}, {d - 9, d / 2, d / 3, 2, 1, 0}} {
				tail := make([]uint64, d)
				for _, i := range degrees {
					tail[min(max(i, 0), d-1)] = 1 + rng.Uint64N(m-1)
				}
				tails = append(tails, tail)
			}
			if d > 1000 {
				tails = tails[:3]
			}
			for i, tail := range tails {
				s := slow{m, append(tail, 1)}
				mod, g := must(poly.NewModulus(m, s.f)), [][]uint64{random(rng, d+9), tails[1], {0, 1}}[(i+d)%3]
				n := uint64(3)
				if d < 20 {
					n = rng.Uint64()
				} else if len(g) == 2 {
					n = uint64(4*d - 1)
				}
				if !slices.Equal(must(mod.Pow(g, new(big.Int).SetUint64(n))), binpow.Pow(s, s.Mul(g, []uint64{1}), n)) {
					t.Fatalf("mod %d, degree %d, tail %d: %d terms to the %d are wrong", m, d, i, len(g), n)
				}
			}
		}
	}
}

// Mod x^d + x + 1, both x and x + 1 have inverses, and so has any product of their powers.
func TestInverseByHalves(t *testing.T) {
	for m, d := range map[uint64]int{2: 70_001, 3: 3001, 1e9 + 7: 3001} {
		f := make([]uint64, d+1)
		f[0], f[1], f[d] = 1, 1, 1
		mod := must(poly.NewModulus(m, f))
		for _, n := range []int64{1, int64(d / 2), int64(d) * 3 / 2, 1e9} {
			g := mod.Mul(must(mod.Pow([]uint64{0, 1}, big.NewInt(n))), []uint64{1, 1})
			if !slices.Equal(mod.Mul(must(mod.Inverse(g)), g), mod.One()) {
				t.Errorf("mod %d: the inverse of (x + 1)·x^%d is wrong", m, n)
			}
		}
	}
}

// Mod p, each factor of 1 + x + … + x^(q-1), for a prime q, has the order of p mod q as its degree.
// So some are irreducible, and many others have no factor of low degree.
func TestCyclotomicFields(t *testing.T) {
	for _, p := range []uint64{2, 3, 101, 1e9 + 7, 1<<64 - 59} {
		for q := uint64(3); q < 200; q += 2 {
			if q == p || !big.NewInt(int64(q)).ProbablyPrime(0) {
				continue
			}
			order := uint64(1)
			for x := p % q; x != 1; x = x * (p % q) % q {
				order++
			}
			var calls, last uint64
			_, err := poly.NewFieldContext(t.Context(), p, slices.Repeat([]uint64{1}, int(q)), func(_, total uint64) { calls, last = calls+1, total })
			if order == q-1 && (err != nil || calls != last) || order < q-1 && !errors.Is(err, poly.ErrReducible) {
				t.Errorf("mod %d, with %d terms and factors of degree %d: got %v after %d steps of %d", p, q, order, err, calls, last)
			}
		}
	}
}

// No degree of these factors divides that of their product, so only the last check of Rabin's test shows them.
func TestFactorsOfUnequalDegree(t *testing.T) {
	for p, lengths := range map[uint64][2]int{2: {53, 61}, 3: {43, 53}, 1e9 + 7: {23, 29}} {
		g, h := slices.Repeat([]uint64{1}, lengths[0]), slices.Repeat([]uint64{1}, lengths[1])
		if _, err := poly.NewField(p, must(poly.NewSeries(p, len(g)+len(h))).Mul(g, h)); !errors.Is(err, poly.ErrReducible) {
			t.Errorf("mod %d: got %v", p, err)
		}
	}
}
