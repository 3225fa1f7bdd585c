package poly_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/binpow/binpow/poly"
)

// all returns every polynomial of k coefficients mod m.
func all(m uint64, k int) [][]uint64 {
	if k == 0 {
		return [][]uint64{nil}
	}
	var list [][]uint64
	for _, g := range all(m, k-1) {
		for c := range m {
			list = append(list, slices.Concat(g, []uint64{c}))
		}
	}
	return list
}

func TestInverseAgainstSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, c := range [][2]int{{1, 2}, {5, 0}, {2, 6}, {4, 3}, {6, 3}, {8, 2}, {12, 2}, {30, 1}} {
		m, d := uint64(c[0]), c[1]
		elements := all(m, d)
		for _, tail := range [][]uint64{make([]uint64, d), random(rng, d), random(rng, d), random(rng, d)} {
			s := slow{m, append(tail, 1)}
			mod, one := must(poly.NewModulus(m, s.f)), s.One()
			for _, g := range elements {
				i := slices.IndexFunc(elements, func(h []uint64) bool { return slices.Equal(s.Mul(g, h), one) })
				got, err := mod.Inverse(g)
				if i < 0 && !errors.Is(err, poly.ErrNoInverse) || i >= 0 && (err != nil || !slices.Equal(got, elements[i])) {
					t.Fatalf("1/%d mod %d and %d: got %d, %v", g, s.f, m, got, err)
				}
			}
		}
	}
}

// Mod f = (x - 1)^d, g has an inverse just when g(1) has one.
func TestLongInverse(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for _, m := range moduli[1:] {
		degrees := []int{127, 300, 1001}
		if testing.Short() {
			degrees = degrees[:2]
		}
		for _, d := range degrees {
			series := must(poly.NewSeries(m, d+1))
			mod := must(poly.NewModulus(m, must(series.Pow([]uint64{m - 1, 1}, big.NewInt(int64(d))))))
			g := series.Mul(random(rng, d-1), []uint64{m - 1, 1})
			if _, err := mod.Inverse(g); !errors.Is(err, poly.ErrNoInverse) {
				t.Errorf("mod %d, degree %d: a multiple of x - 1 gave %v", m, d, err)
			}
			g[0]++
			if got := mod.Mul(must(mod.Pow(g, big.NewInt(-3))), mod.Square(g)); !slices.Equal(mod.Mul(got, g), mod.One()) {
				t.Errorf("mod %d, degree %d: g^-3·g^3 is not 1", m, d)
			}
			g[0] = m - 1
			if !slices.Equal(series.Mul(must(series.Inverse(g)), g), series.One()) {
				t.Errorf("mod %d, %d terms: g/g is not 1", m, d+1)
			}
		}
	}
}

// Gauss's formula counts the monic irreducible polynomials of each degree.
func TestIrreducibleCounts(t *testing.T) {
	for p, counts := range map[uint64][]int{2: {0, 2, 1, 2, 3, 6, 9, 18, 30, 56, 99}, 3: {0, 3, 3, 8, 18, 48, 116}, 7: {0, 7, 21, 112}} {
		for k, want := range counts {
			got := 0
			for _, tail := range all(p, k) {
				if _, err := poly.NewField(p, append(tail, 1)); err == nil {
					got++
				} else if !errors.Is(err, poly.ErrReducible) {
					t.Fatal(err)
				}
			}
			if got != want {
				t.Errorf("degree %d mod %d: got %d, want %d", k, p, got, want)
			}
		}
	}
}

func TestField(t *testing.T) {
	s := slow{3, []uint64{1, 2, 0, 1}}
	field := must(poly.NewField(s.m, s.f))
	for _, g := range all(3, 3) {
		for n, want := int64(0), s.One(); n < 60; n, want = n+1, s.Mul(want, g) {
			if got := must(field.Pow(g, big.NewInt(n))); !slices.Equal(got, want) {
				t.Fatalf("%d^%d: got %d, want %d", g, n, got, want)
			}
		}
	}
	for _, p := range []uint64{0, 1, 9, 3825123056546413051} {
		if _, err := poly.NewField(p, s.f); !errors.Is(err, poly.ErrNotPrime) {
			t.Errorf("mod %d: got %v", p, err)
		}
	}

	// NIST's B-233 has this trinomial. Its square has no factor of lower degree.
	f := make([]uint64, 234)
	f[0], f[74], f[233] = 1, 1, 1
	if _, err := poly.NewField(2, f); err != nil {
		t.Error(err)
	}
	if _, err := poly.NewField(2, must(poly.NewSeries(2, 467)).Square(f)); !errors.Is(err, poly.ErrReducible) {
		t.Errorf("a square: got %v", err)
	}
}
