package polynomial

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{1, 2, 3, 10, 1000} {
		var work float64
		r := Words(1e9+7, func(s Size) error { work += s.Terms; return nil })
		factors, want := make([]Poly[uint64], count), Poly[uint64]{Coeffs: []uint64{1}}
		for i := range factors {
			factors[i].Low = rng.IntN(2)
			for range 1 + rng.IntN(4) {
				factors[i].Coeffs = append(factors[i].Coeffs, rng.Uint64N(1e9))
			}
			want, _ = r.Mul(want, factors[i])
		}
		work = 0
		got, err := r.Product(count, func(i int) (Poly[uint64], error) { return factors[i], nil })
		if err != nil || got.Low != want.Low || !slices.Equal(got.Coeffs, want.Coeffs) {
			t.Errorf("the product of %d factors is wrong, with the error %v", count, err)
		}
		if work > 20*float64(len(want.Coeffs)+count) {
			t.Errorf("the products for %d factors have %v terms in all", count, work)
		}
	}
}
