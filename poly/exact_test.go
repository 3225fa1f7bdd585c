package poly_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/poly"
)

func integers(coefficients ...int64) (g []*big.Int) {
	for _, c := range coefficients {
		g = append(g, big.NewInt(c))
	}
	return g
}

// longProduct returns the given number of terms of g·h.
func longProduct(g, h []*big.Int, terms int) []*big.Int {
	z := integers(make([]int64, terms)...)
	for i, a := range g {
		for j, b := range h[:max(min(len(h), terms-i), 0)] {
			z[i+j].Add(z[i+j], new(big.Int).Mul(a, b))
		}
	}
	return z
}

func TestPowExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for round := range 300 {
		g := integers(make([]int64, rng.IntN(3))...)
		for range rng.IntN([]int{5, 70}[round%2]) {
			g = append(g, big.NewInt(rng.Int64N(9)-4))
		}
		n, terms := rng.IntN(7), rng.IntN(2)*rng.IntN(90)
		want := longProduct(integers(1), integers(1), max(terms, 1))
		for range n {
			want = longProduct(want, g, []int{terms, len(want) + len(g)}[1-min(terms, 1)])
		}
		for terms == 0 && len(want) > 1 && want[len(want)-1].Sign() == 0 {
			want = want[:len(want)-1]
		}
		if got, err := poly.PowExact(t.Context(), g, big.NewInt(int64(n)), terms, nil); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v^%d to %d terms = %v, %v; want %v", g, n, terms, got, err, want)
		}

		g, terms = append(integers(int64(round%4/2*2-1)), g...), terms+1
		power := must(poly.PowExact(t.Context(), g, big.NewInt(int64(n)), terms, nil))
		inverse := must(poly.PowExact(t.Context(), g, big.NewInt(int64(-n)), terms, nil))
		if one := longProduct(power, inverse, terms); fmt.Sprint(one) != fmt.Sprint(longProduct(integers(1), integers(1), terms)) {
			t.Fatalf("%v^-%d to %d terms = %v", g, n, terms, inverse)
		}
	}
}

func TestPowExactErrors(t *testing.T) {
	for _, c := range []struct {
		g     []*big.Int
		n     int64
		terms int
		want  error
	}{
		{integers(1, 1), 1, -1, poly.ErrArgument},
		{integers(1, 1), -1, 0, poly.ErrNoInverse},
		{integers(2, 1), -1, 3, poly.ErrNoInverse},
		{nil, -1, 3, poly.ErrNoInverse},
		{integers(1, 1), 1e6, 0, poly.ErrTooLarge},
		{integers(0, 1), 1e18, 0, poly.ErrTooLarge},
		{integers(2, 1), 1e18, 3, poly.ErrTooLarge},
		{integers(1, 1), 1e18, 3, nil},
		{[]*big.Int{nil, big.NewInt(2)}, 1e18, 3, nil},
		{integers(-1), -1e18, 0, nil},
	} {
		if _, err := poly.PowExact(t.Context(), c.g, big.NewInt(c.n), c.terms, nil); !errors.Is(err, c.want) {
			t.Errorf("%+v gives %v", c, err)
		}
	}
}

// Long series go through the logarithm where they can, and Mul never does.
func TestSeriesAgainstSquaring(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, m := range append(slices.Clip(moduli), 601, 607, 601*607) {
		for round, terms := range []int{600, 601, 602, 1025, 5000} {
			g, n := random(rng, []int{2, terms}[min(round, 1)]), new(big.Int).SetUint64(rng.Uint64()>>(round%2*48))
			if terms == 5000 {
				g[0], n = 0, big.NewInt(4100)
			} else if round == 2 {
				g[0] = 601
			}
			ring := must(poly.NewSeries(m, terms))
			want := ring.One()
			for i := n.BitLen() - 1; i >= 0; i-- {
				if want = ring.Square(want); n.Bit(i) == 1 {
					want = ring.Mul(want, g)
				}
			}
			if got := must(ring.Pow(g, n)); !slices.Equal(got, want) {
				t.Errorf("%d terms mod %d, to the power %v, differ", terms, m, n)
			}
		}
	}
}

// The shapes reach each method, and the coefficients lie on both sides of those whose factors fit in a word.
func TestPowExactMethods(t *testing.T) {
	src := testnum.New(7)
	for round := range 240 {
		shape := [][2]int{{2, 150}, {7, 40}, {3, 3}, {40, 5}, {20, 12}, {5, 20}}[round%6]
		terms, n := 1+src.IntN(shape[0]), 1+src.IntN(shape[1])
		g, length := make([]*big.Int, terms), []int{1, 4, 20, 45 + src.IntN(20), 130}[round%5]
		for i := range g {
			if g[i] = src.Below(length); src.IntN(2) == 0 {
				g[i].Neg(g[i])
			}
		}
		g = append(g, src.Exactly(length))
		want := integers(1)
		for range n {
			want = longProduct(want, g, len(want)+terms)
		}
		got := must(poly.PowExact(t.Context(), g, big.NewInt(int64(n)), 0, nil))
		for i, c := range got {
			if len(got) != len(want) || c.Cmp(want[i]) != 0 {
				t.Fatalf("coefficient %d of %v^%d is wrong", i, g, n)
			}
			c.Not(c).Lsh(c, 64) // which must leave the next as it is
		}
	}
}
