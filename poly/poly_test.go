package poly_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/oneword"
	"github.com/binpow/binpow/poly"
)

var moduli = []uint64{1, 2, 12, 998244353, 1e9 + 7, 1 << 40, 1<<61 - 1, math.MaxUint64}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// random returns coefficients that are not reduced.
func random(rng *rand.Rand, n int) []uint64 {
	z := make([]uint64, n)
	for i := range z {
		z[i] = rng.Uint64()
	}
	return z
}

// slow is the polynomials mod a monic f, by long multiplication and long division.
type slow struct {
	m uint64
	f []uint64
}

func (s slow) One() []uint64 { return s.Mul([]uint64{1}, []uint64{1}) }

func (s slow) Mul(x, y []uint64) []uint64 {
	r, d := oneword.NewReducer(s.m), len(s.f)-1
	z := make([]uint64, len(x)+len(y)+d)
	for i, a := range x {
		for j, b := range y {
			z[i+j] = r.Add(z[i+j], r.Mul(r.Word(a), b))
		}
	}
	for i := len(x) + len(y) - 2; i >= d; i-- {
		for j, c := range s.f[:d] {
			z[i-d+j] = r.Sub(z[i-d+j], r.Mul(z[i], c))
		}
	}
	return z[:d]
}

func TestPow(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, m := range moduli {
		edge := min(ntt.Threshold(m), 500) // past which slow takes too long
		degrees := []int{0, 1, 2, 3, 8, edge - 1, edge, 128, 129}
		if testing.Short() {
			degrees = []int{0, 1, 2, 3, 8, edge}
		}
		for _, d := range degrees {
			largest := slices.Repeat([]uint64{m - 1}, d)
			tails := [][]uint64{largest, random(rng, d), make([]uint64, d)}
			if d > 130 || testing.Short() && d == edge {
				tails = tails[:1]
			}
			for _, tail := range tails {
				s := slow{m, slices.Concat(tail, []uint64{1})}
				mod := must(poly.NewModulus(m, s.f))
				for _, g := range [][]uint64{nil, {0, 1}, {3, 1}, largest, random(rng, 2*d+5)} {
					n, before := rng.Uint64N(uint64(8*d+20)), slices.Clone(g)
					if len(g) > 30 {
						n %= 6
					}
					reduced := s.Mul(g, []uint64{1})
					if got := must(mod.Pow(g, new(big.Int).SetUint64(n))); !slices.Equal(got, binpow.Pow(s, reduced, n)) {
						t.Fatalf("mod %d, degree %d: %d terms to the %d are wrong", m, d, len(g), n)
					}
					if !slices.Equal(mod.Mul(g, largest), s.Mul(reduced, largest)) || !slices.Equal(g, before) {
						t.Fatalf("mod %d, degree %d: a product of %d terms is wrong, or changed them", m, d, len(g))
					}
				}
			}
		}
	}
}

func TestLongExponent(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	n := new(big.Int).Exp(big.NewInt(7), big.NewInt(100), nil)
	for _, m := range moduli {
		s := slow{m, append(random(rng, 9), 1)}
		mod := must(poly.NewModulus(m, s.f))
		var group sync.WaitGroup
		for _, g := range [][]uint64{{0, 1}, random(rng, 9), random(rng, 100)} {
			group.Add(1)
			go func() {
				defer group.Done()
				want := must(binpow.PowBig(s, g, n))
				if !slices.Equal(must(mod.Pow(g, n)), want) || !slices.Equal(must(binpow.PowBig(mod, g, n)), want) {
					t.Errorf("mod %d: the power of %d terms is wrong", m, len(g))
				}
			}()
		}
		group.Wait()
	}
}

// Mod f = 1 + x + … + x^d, x^(d+1) is 1. The base -(1 + … + x^(d-1)) is x^d, and
// has the largest coefficients that there are.
func TestHighDegree(t *testing.T) {
	d := 1 << 13
	if testing.Short() {
		d = 1 << 11
	}
	for _, m := range moduli[1:] {
		mod, want := must(poly.NewModulus(m, slices.Repeat([]uint64{1}, d+1))), make([]uint64, d)
		want[d+1-5] = 1
		if !slices.Equal(must(mod.Pow(slices.Repeat([]uint64{m - 1}, d), big.NewInt(5))), want) ||
			!slices.Equal(must(mod.Pow([]uint64{0, 1}, big.NewInt(int64(1000*(d+1)-5)))), want) {
			t.Errorf("mod %d: x^-5 is wrong", m)
		}
	}
}

func TestModulusErrors(t *testing.T) {
	for _, c := range []struct {
		m    uint64
		f    []uint64
		want error
	}{
		{0, []uint64{1, 1}, poly.ErrZeroModulus},
		{6, []uint64{1, 4}, poly.ErrLeadingCoefficient},
		{6, []uint64{6, 12}, poly.ErrLeadingCoefficient},
		{6, nil, poly.ErrLeadingCoefficient},
		{6, []uint64{1, 5, 6, 0}, nil},
	} {
		if _, err := poly.NewModulus(c.m, c.f); !errors.Is(err, c.want) {
			t.Errorf("NewModulus(%d, %d): got %v, want %v", c.m, c.f, err, c.want)
		}
	}
	if _, err := poly.NewSeries(7, -1); !errors.Is(err, poly.ErrArgument) {
		t.Errorf("a series of -1 terms: got %v", err)
	}
}

func TestProgressAndStopping(t *testing.T) {
	mod, n := must(poly.NewModulus(7, []uint64{1, 2, 0, 3})), big.NewInt(1e18)
	for _, g := range [][]uint64{{0, 1}, {1, 2, 3}} {
		var calls, last uint64
		must(mod.PowContext(t.Context(), g, n, func(_, total uint64) { calls, last = calls+1, total }))
		if calls == 0 || calls != last {
			t.Errorf("%d: %d calls, of %d", g, calls, last)
		}
		ctx, cancel := context.WithCancel(t.Context())
		_, err := mod.PowContext(ctx, g, n, func(done, _ uint64) { last = done; cancel() })
		if !errors.Is(err, context.Canceled) || last != 1 {
			t.Errorf("%d: got %v after %d products", g, err, last)
		}
	}
}

func BenchmarkPowX(b *testing.B) {
	f := append(random(rand.New(rand.NewPCG(9, 10)), 100_000), 1)
	for _, m := range []uint64{998244353, 1e9 + 7} {
		b.Run(strconv.FormatUint(m, 10), func(b *testing.B) {
			for b.Loop() {
				must(must(poly.NewModulus(m, f)).Pow([]uint64{0, 1}, big.NewInt(1e18)))
			}
		})
	}
}

func TestSeriesTakesNoMemoryUntilItIsUsed(t *testing.T) {
	const terms = math.MaxInt / 64
	if m, err := poly.NewSeries(2, terms); err != nil || m.Degree() != terms {
		t.Errorf("got the error %v", err)
	}
}
