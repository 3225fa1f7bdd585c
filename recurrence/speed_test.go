package recurrence

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

// BenchmarkOrder shows how time and memory grow with the order.
func BenchmarkOrder(b *testing.B) {
	for _, m := range []int64{998244353, 1e9 + 7} {
		for _, d := range []int{1e5, 1e6} {
			b.Run(fmt.Sprintf("%d/%d", m, d), func(b *testing.B) {
				rng := rand.New(rand.NewPCG(7, 8))
				r := Recurrence{Coeffs: randomInts(rng, d, 29), Init: randomInts(rng, d, 29)}
				b.ReportAllocs()
				for b.Loop() {
					if _, err := r.Term(distant, big.NewInt(m)); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
