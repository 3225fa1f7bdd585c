//go:build !purego

package matrix

import "github.com/binpow/binpow/internal/cpu"

// stripWidth returns the most columns that mulStrip takes.
func stripWidth() int {
	if cpu.FMA && cpu.AVX512 {
		return 16
	}
	return 8
}

// mulStrip is mulStripGo.
func mulStrip(z, x, y grid, s shape, add bool) {
	if !cpu.FMA {
		mulStripGo(z, x, y, s, add)
		return
	}
	zs, xs, ys, adding := z.first(s.rows, s.columns), x.first(s.rows, s.depth), y.first(s.depth, s.columns), 0
	if add {
		adding = 1
	}
	if cpu.AVX512 {
		stripAVX512(zs, xs, ys, z.stride, x.stride, y.stride, s.rows, s.depth, s.columns, adding)
	} else {
		stripAVX2(zs, xs, ys, z.stride, x.stride, y.stride, s.rows, s.depth, s.columns, adding)
	}
}

// first returns the address of g, after checking that it has the given rows and columns.
func (g grid) first(rows, columns int) *float64 {
	_ = g.data[(rows-1)*g.stride+columns-1]
	return &g.data[0]
}

// balance is balanceGo.
func balance(z, x []float64, scale, p float64) {
	const lanes, longest = 4, 1 << 16
	for cpu.FMA && len(z) >= lanes {
		n := min(len(z), longest) / lanes * lanes
		balanceAVX2(&z[0], &x[:n][0], n/lanes, scale, p, 1/p)
		z, x = z[n:], x[n:]
	}
	balanceGo(z, x, scale, p)
}

// The strips take at least one row and one step, and from one column to two vectors of them.

//go:noescape
func stripAVX2(z, x, y *float64, zStride, xStride, yStride, rows, depth, columns, add int)

//go:noescape
func stripAVX512(z, x, y *float64, zStride, xStride, yStride, rows, depth, columns, add int)

//go:noescape
func balanceAVX2(z, x *float64, vectors int, scale, p, reciprocal float64)
