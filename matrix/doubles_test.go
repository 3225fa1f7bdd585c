package matrix

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/test/testnum"
)

// compiled is a term of a product as this build's compiler has it, fused or not.
func compiled(x, y, sum float64) float64 { return sum + x*y }

// fused calls the instruction. As a value, math.FMA is software, which in Go 1.24 gives 0 where a product underflows to -0.
func fused(x, y, sum float64) float64 { return math.FMA(x, y, sum) }

// slowDoubles is the promise of Float64.
func slowDoubles(term func(x, y, sum float64) float64, z, x, y grid, s shape, add bool) {
	for i := range s.rows {
		for j := range s.columns {
			sum := &z.row(i, s.columns)[j]
			if !add {
				*sum = 0
			}
			for k, entry := range x.row(i, s.depth) {
				*sum = term(entry, y.row(k, s.columns)[j], *sum)
			}
		}
	}
}

func sameDouble(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// Every row has guards after it, which must not change.
func TestEveryProductOfDoubles(t *testing.T) {
	src := testnum.New(1)
	edges := []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64, 5e-324}
	shapes := []shape{{bandRows + 1, 3, 17}, {7, 2*stripDepth + 1, 9}, {bandRows + 5, stripDepth + 1, 99}}
	for rows := 1; rows <= 13; rows++ {
		for columns := 1; columns <= 17; columns++ {
			shapes = append(shapes, shape{rows, 1 + src.IntN(5), columns})
		}
	}
	for i, s := range shapes {
		random := func(rows, columns int) grid {
			g := grid{make([]float64, rows*(columns+3)), columns + 3}
			for at := range g.data {
				if g.data[at] = src.NormFloat64(); i%4 == 3 && src.IntN(4) == 0 {
					g.data[at] = edges[src.IntN(len(edges))]
				}
			}
			return g
		}
		type way struct {
			multiply func(z, x, y grid, s shape, add bool)
			term     func(x, y, sum float64) float64
		}
		best := way{func(z, x, y grid, s shape, add bool) { mulDoubles(&worker{ctx: t.Context()}, z, x, y, s, add) }, compiled}
		if cpu.FMA || runtime.GOARCH == "arm64" {
			best.term = fused
		}
		old, x, y := random(s.rows, s.columns), random(s.rows, s.depth), random(s.depth, s.columns)
		for _, add := range []bool{false, true} {
			for n, way := range []way{best, {mulStripGo, compiled}} {
				got, want := grid{slices.Clone(old.data), old.stride}, grid{slices.Clone(old.data), old.stride}
				way.multiply(got, x, y, s, add)
				if slowDoubles(way.term, want, x, y, s, add); !slices.EqualFunc(got.data, want.data, sameDouble) {
					t.Fatalf("way %d is wrong for the shape %v, adding: %v", n, s, add)
				}
			}
		}
	}
}

func TestBalance(t *testing.T) {
	src := testnum.New(2)
	for n := range 300 {
		p, scale := int64(smallPrimes()[src.IntN(maxPrimes)]), int64(1+n%2*src.IntN(primeLimit))
		x := make([]float64, n%14)
		for i := range x {
			// Half way between multiples, the quotient is least certain.
			most := 1 << 52 / scale
			x[i] = float64([]int64{most, src.Int64N(most), (src.Int64N(most/p-1))*p + p/2}[src.IntN(3)] * (1 - 2*src.Int64N(2)))
		}
		for _, reduce := range []func(z, x []float64, scale, p float64){balance, balanceGo} {
			z := slices.Repeat([]float64{0.5}, len(x)+1)
			reduce(z[:len(x)], x, float64(scale), float64(p))
			for i, entry := range x {
				if math.Abs(z[i]) > float64(p/2+2) || z[i] != math.Trunc(z[i]) || (int64(entry)*scale-int64(z[i]))%p != 0 || z[len(x)] != 0.5 {
					t.Fatalf("%v·%d mod %d gives %v", entry, scale, p, z[i])
				}
			}
		}
	}
}
