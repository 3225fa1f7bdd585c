package matrix

import (
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/testnum"
)

func TestKernelAgainstTwin(t *testing.T) {
	src, w := testnum.New(1), &worker{ctx: t.Context()}
	for _, m := range []uint64{1, 2, 998244353, 1<<31 - 1, 1 << 31, 1<<31 + 1, 1<<49 - 1, 1 << 49, 1<<52 + 1, 1<<61 - 1, 1<<64 - 1} {
		r := &words{arith.NewReducer(m), kernelFor(m)}
		if r.kernel == nil {
			t.Logf("no kernel serves %d", m)
			continue
		}
		for _, depth := range []int{1, 2, 3, 17, 33, maxDepth, 2*maxDepth + 1} {
			// The largest entries, then those with the fullest low limb, then any.
			for _, entry := range []func() uint64{
				func() uint64 { return m - 1 },
				func() uint64 { return ((m-1)&^(1<<limbBits-1) - 1) % m },
				func() uint64 { return src.Below(64).Uint64() % m },
			} {
				s := shape{1 + src.IntN(17), depth, 1 + src.IntN(17)}
				x := make([]uint64, (s.rows+s.columns)*depth)
				for i := range x {
					x[i] = entry()
				}
				x, y := x[:s.rows*depth], x[s.rows*depth:]
				got, want := slices.Repeat([]uint64{5}, s.rows*s.columns), make([]uint64, s.rows*s.columns)
				r.mulTiles(w, got, x, y, s)
				if r.mulDots(w, want, x, y, s); !slices.Equal(got, want) {
					t.Fatalf("the shape %v mod %d differs", s, m)
				}
			}
		}
	}
}

func TestCharacteristicPolynomial(t *testing.T) {
	a, _ := Mod64(3, 101)
	p := power[uint64]{Algebra: a, worker: worker{ctx: t.Context()}, x: []uint64{2, 1, 1, 0, 3, 1, 4, 1, 5}, n: testnum.Pow2(300)}
	r := a.entries.(residues[uint64])
	if got, want := p.characteristic(r), []uint64{101 - 20, 26, 101 - 10, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	p.size = 41
	if !p.polynomialWins(r) {
		t.Error("a long exponent does not take the polynomial")
	}
	if p.n = big.NewInt(1000); p.polynomialWins(r) {
		t.Error("a short exponent takes the polynomial")
	}
}
