package ntt

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/oneword"
	"github.com/binpow/binpow/internal/test/testnum"
)

var shortModuli = []uint64{
	1, 2, 3, 7, 12, 181, 251, 1 << 11, 1<<11 + 1, 65537, 1<<26 + 1, 998244353, 1<<32 - 1, 1 << 32, 1<<32 + 1, 1<<61 - 1, 1 << 63, math.MaxUint64,
}

// byRows returns x·y, with a reduction for each term.
func byRows(m uint64, x, y []uint64) []uint64 {
	r, z := oneword.NewReducer(m), make([]uint64, len(x)+len(y))
	for i, a := range x {
		for j, b := range y {
			z[i+j] = r.Add(z[i+j], r.Mul(a, b))
		}
	}
	return z
}

// operand returns n coefficients, which are the largest that there are one time in three.
func operand(src testnum.Source, n int, m uint64) []uint64 {
	if src.IntN(3) == 0 {
		return slices.Repeat([]uint64{m - 1}, n)
	}
	return randomBelow(src, n, m)
}

func TestSchoolbook(t *testing.T) {
	src := testnum.New(30)
	for _, m := range shortModuli {
		s := NewSchoolbook(m)
		for round := range 60 {
			limit := []int{4, 20, 70, 1023}[min(round/19, 3)]
			x, y := operand(src, 1+src.IntN(limit), m), operand(src, 1+src.IntN(limit), m)
			if round == 59 {
				x, y = slices.Repeat([]uint64{m - 1}, limit), slices.Repeat([]uint64{m - 1}, limit)
			}
			want, first := append([]uint64{0}, byRows(m, x, y)...), src.IntN(len(x)+len(y))-1
			count := 1 + src.IntN(len(x)+len(y)-first)
			factor := s.Prepare(slices.Repeat([]uint64{math.MaxUint64}, len(y)+2*Margin), y)

			memory := slices.Repeat([]uint64{math.MaxUint64}, count+Margin+2)
			z, twin := memory[1:1+count], make([]uint64, count)
			s.Product(z, x, factor, first)
			backward := slices.Clone(y)
			slices.Reverse(backward)
			s.convolveGo(twin, x, backward, first, 0)
			if !slices.Equal(z, want[first+1:][:count]) || !slices.Equal(z, twin) || memory[0]&memory[len(memory)-1] != math.MaxUint64 {
				t.Fatalf("mod %d: %d coefficients from %d of a product of %d by %d are wrong", m, count, first, len(x), len(y))
			}

			z = z[:min(count, len(want)-1)]
			for i, c := range z {
				want[i+1] = s.Add(want[i+1], c)
			}
			s.AddProduct(z, x, factor)
			if s.convolveGo(twin[:len(z)], x, backward, 0, math.MaxUint64); !slices.Equal(z, want[1:][:len(z)]) || !slices.Equal(z, twin[:len(z)]) {
				t.Fatalf("mod %d: a sum with a product of %d by %d is wrong", m, len(x), len(y))
			}
		}
	}
}

func TestPacking(t *testing.T) {
	src := testnum.New(31)
	for _, m := range shortModuli {
		for _, n := range []int{1, 2, 15, 16, 17, 64, 300} {
			x, y := operand(src, n+src.IntN(2*n), m), operand(src, n, m)
			if p, ok := packingFor(m, n); ok {
				for _, x := range [][]uint64{x, y} {
					z := make([]uint64, len(x)+n-1)
					if p.mul(z, x, y); !slices.Equal(z, byRows(m, x, y)[:len(z)]) {
						t.Errorf("mod %d: a product of %d by %d is wrong", m, len(x), n)
					}
				}
			}
		}
	}
}

func TestMulColumns(t *testing.T) {
	src := testnum.New(32)
	for _, m := range shortModuli {
		for _, n := range []int{1, 9, Threshold(m)/2 + 3} {
			column := func() [2][]uint64 { return [2][]uint64{operand(src, n, m), operand(src, n*src.IntN(2), m)} }
			matrix, before := [2][2][]uint64{column(), column()}, [][2][]uint64{column(), column()}
			after, r := slices.Clone(before), oneword.NewReducer(m)
			MulColumns(m, matrix, after)
			for i := range 4 {
				rest := slices.Concat(after[i/2][i%2], make([]uint64, 2*n))
				for k, x := range before[i/2] {
					for j, c := range byRows(m, matrix[k][i%2], x) {
						rest[j] = r.Sub(rest[j], c)
					}
				}
				if slices.Max(rest) != 0 {
					t.Fatalf("mod %d: entry %d is wrong for %d coefficients", m, i, n)
				}
			}
		}
	}
}

func TestSubstitution(t *testing.T) {
	src := testnum.New(33)
	for width := 2; width < 200; width++ {
		x, want := make([]*big.Int, 1+src.IntN(20)), new(big.Int)
		for i := range slices.Backward(x) {
			if x[i] = src.Below(width - 1); src.IntN(2) == 0 {
				x[i].Neg(x[i])
			}
			want.Lsh(want, uint(width)).Add(want, x[i])
		}
		got := make([]*big.Int, len(x))
		Coefficients(got, want, width)
		if Substitute(x, width).Cmp(want) != 0 || !slices.EqualFunc(got, x, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
			t.Fatalf("%d at 2^%d came back as %d", x, width, got)
		}
	}
}
