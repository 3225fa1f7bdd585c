package matrix

// Float64 returns the matrices of floating-point numbers. Each entry of a product
// takes its terms in order. So a power has the same bits, but for those of a NaN, on all
// processors that round a product and a sum as one: x86 with AVX2, and arm64. An entry
// that grows too large becomes infinite, as IEEE 754 has it. The error of x^n grows in
// proportion to n, so by 10^16 no digit may be right.
func Float64(size int) *Algebra[float64] { return newAlgebra(size, floats{}) }

type floats struct{}

func (floats) constant(one bool) float64 {
	if one {
		return 1
	}
	return 0
}

func (floats) zeros(n int) []float64           { return make([]float64, n) }
func (floats) isNormal([]float64) bool         { return true }
func (floats) assign(z, x []float64)           { copy(z, x) }
func (floats) bytes() (entry, scratch float64) { return 8, 4 }

// cost is the same on every processor, since it picks the chain of products, and so their roundings.
func (floats) cost(s shape) float64 {
	return 20 + 0.045*shape{s.rows, s.depth, max(s.columns, 6)}.terms()
}

func (floats) mul(w *worker, z, x, y []float64, s shape) {
	mulDoubles(w, grid{z, s.columns}, grid{x, s.depth}, grid{y, s.columns}, s, false)
}
