package matrix

import (
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

func TestLightWeights(t *testing.T) {
	src, w := testnum.New(1), &worker{ctx: t.Context()}
	for round := range 400 {
		weights := []Weight{0, 3, -5, maxLight, -maxLight, maxLight + Weight(round%8/7)}
		r, s := tropical{Weight(1 - round%2*2)}, shape{1 + src.IntN(4), 1 + src.IntN(20), 1 + src.IntN(4)}
		x := r.zeros((s.rows + s.columns) * s.depth)
		for i := range x {
			if src.IntN(1+round%7) == 0 {
				x[i] = weights[src.IntN(len(weights))]
			}
		}
		x, y := x[:s.rows*s.depth], x[s.rows*s.depth:]
		got, want := make([]Weight, s.rows*s.columns), make([]Weight, s.rows*s.columns)
		r.mul(w, got, x, y, s)
		if r.mulHeavy(w, want, x, y, s); !slices.Equal(got, want) {
			t.Fatalf("%v by %v with the sign %d gives %v, want %v", x, y, r.sign, got, want)
		}
	}
}
