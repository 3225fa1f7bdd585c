package matrix

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/oneword"
	"github.com/binpow/binpow/internal/test/testnum"
)

// slowProduct is the definition, with a division for each term.
func slowProduct(x, y []uint64, s shape, m uint64) []uint64 {
	z := make([]uint64, s.rows*s.columns)
	for at := range z {
		for k := range s.depth {
			hi, lo := bits.Mul64(x[at/s.columns*s.depth+k], y[k*s.columns+at%s.columns])
			lo, carry := bits.Add64(lo, z[at], 0)
			_, z[at] = bits.Div64(hi+carry, lo, m)
		}
	}
	return z
}

// The moduli are at each limit and past it. Those just above 2^32/k make the largest folds.
func TestEveryProductOfWords(t *testing.T) {
	src, w := testnum.New(1), &worker{ctx: t.Context()}
	moduli := []uint64{1, 2, 998244353, 1500000001, 1<<52 + 1, 1<<61 - 1, 1<<63 + 2, 1<<64 - 1, 1<<32/3 + 1, 1<<32/4 + 1, 1<<32/7 + 1, 1<<22 - 1, 1<<44 - 1, 1 << 44}
	for _, m := range append(longestRuns()[:4], maxShortSum, maxOneLimb, maxSumOfTwo) {
		moduli = append(moduli, m-1, m, m+1, m+m/2)
	}
	for _, m := range moduli {
		r := &words{oneword.NewReducer(m), kernelFor(m)}
		shapes := []shape{{2, 2, 2}, {3, 3, 3}, {4, 4, 4}, {tileSize, tileSize, tileSize}, {4, []int{maxDepth, maxDepth + 1, 2*maxDepth + 1}[src.IntN(3)], 4}}
		for _, depth := range []int{1, 2, 3, 17, 33} {
			shapes = append(shapes, shape{1 + src.IntN(17), depth, 1 + src.IntN(17)})
		}
		for _, s := range shapes {
			// The largest entries, those with the fullest low limb, large ones that vary, and any.
			for _, entry := range []func() uint64{
				func() uint64 { return m - 1 },
				func() uint64 { return ((m-1)&^(1<<limbBits-1) - 1) % m },
				func() uint64 { return m - 1 - src.Uint64N(m/64+1) },
				func() uint64 { return src.Below(64).Uint64() % m },
			} {
				x := make([]uint64, (s.rows+s.columns)*s.depth)
				for i := range x {
					x[i] = entry()
				}
				x, y := x[:s.rows*s.depth], x[s.rows*s.depth:]
				ways := map[string]func(w *worker, z, x, y []uint64, s shape){"the chosen way": r.mul, "the twin": r.mulDots, "in digits": r.mulDigits}
				if r.kernel != nil {
					ways["the kernel"] = r.mulTiles
				}
				want := slowProduct(x, y, s, m)
				for name, multiply := range ways {
					got := slices.Repeat([]uint64{5}, len(want))
					if multiply(w, got, x, y, s); !slices.Equal(got, want) {
						t.Fatalf("%s is wrong for the shape %v mod %d", name, s, m)
					}
				}
			}
		}
	}
}

// A product that is worth sharing among cores is checked in three of its rows.
func TestSharedProduct(t *testing.T) {
	const m = 998244353
	src, w, s := testnum.New(2), &worker{ctx: t.Context()}, shape{41, 1300, 48}
	r, x := &words{oneword.NewReducer(m), kernelFor(m)}, make([]uint64, (s.rows+s.columns)*s.depth)
	for i := range x {
		x[i] = src.Uint64N(m)
	}
	x, y := x[:s.rows*s.depth], x[s.rows*s.depth:]
	for _, multiply := range []func(w *worker, z, x, y []uint64, s shape){r.mul, r.mulDots, r.mulDigits} {
		z := make([]uint64, s.rows*s.columns)
		multiply(w, z, x, y, s)
		for _, i := range []int{0, 17, s.rows - 1} {
			if !slices.Equal(z[i*s.columns:][:s.columns], slowProduct(x[i*s.depth:], y, shape{1, s.depth, s.columns}, m)) {
				t.Errorf("row %d is wrong", i)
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
