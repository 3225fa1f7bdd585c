//go:build !purego

package ntt

import "github.com/binpow/binpow/internal/cpu"

// Each method here picks the assembly or its twin in portable.go.

// maxCall is the most values that one call takes, since assembly cannot be preempted.
const maxCall = 1 << 15

// stage needs 16 values or more, and room for a vector after the last root.
func (f *field) stage(d direction, x, roots []uint64, half int) {
	blocks := len(x) / (2 * half)
	_ = roots[blocks+lanes-1]
	switch {
	case cpu.IFMA && half < lanes && d == forward:
		forwardNarrow(&x[0], &roots[0], len(x), half, f.M, f.inverse)
	case cpu.IFMA && half < lanes:
		inverseNarrow(&x[0], &roots[0], len(x), half, f.M, f.inverse)
	case !cpu.IFMA && !cpu.ADX:
		f.stageGo(d, x, roots, half)
	default:
		kernel := [directions]func(x, roots *uint64, blocks, half, count int, p, inverse uint64){forwardMULX, inverseMULX}
		if cpu.IFMA {
			kernel[forward], kernel[backward] = forwardWide, inverseWide
		}
		// Many blocks are short enough for one call, and one may need several.
		piece := half
		if blocks == 1 {
			piece = maxCall
		}
		for at := 0; at < half; at += piece {
			kernel[d](&x[at], &roots[0], blocks, half, min(half-at, piece), f.M, f.inverse)
		}
	}
}

func (f *field) combine(z, x, y []uint64, c, d uint64, shift uint) {
	x, y = x[:len(z)], y[:len(z)]
	for at := 0; at < len(z); at += maxCall {
		switch n := min(len(z)-at, maxCall); {
		case cpu.IFMA:
			combineIFMA(&z[at], &x[at], &y[at], n, c, d, uint64(shift), f.M, f.inverse)
		case cpu.ADX:
			cf, df := f.factor(c), f.factor(d)
			combineMULX(&z[at], &x[at], &y[at], n, cf.w, cf.scaled, df.w, df.scaled, uint64(shift), f.M)
		default:
			f.combineGo(z[at:][:n], x[at:], y[at:], c, d, shift)
		}
	}
}

func (f *field) pointwise(z, x, y []uint64) {
	if !cpu.IFMA {
		f.pointwiseGo(z, x, y)
		return
	}
	x, y = x[:len(z)], y[:len(z)]
	for at := 0; at < len(z); at += maxCall {
		pointwiseIFMA(&z[at], &x[at], &y[at], min(len(z)-at, maxCall), f.M, f.inverse)
	}
}

func unzip(even, odd, x []uint64) {
	if n := len(even); cpu.IFMA {
		unzipAVX512(&even[0], &odd[:n][0], &x[:2*n][0], n)
	} else {
		unzipGo(even, odd, x)
	}
}

//go:noescape
func unzipAVX512(even, odd, x *uint64, n int)

//go:noescape
func forwardWide(x, roots *uint64, blocks, half, count int, p, inverse uint64)

//go:noescape
func inverseWide(x, roots *uint64, blocks, half, count int, p, inverse uint64)

//go:noescape
func forwardNarrow(x, roots *uint64, n, half int, p, inverse uint64)

//go:noescape
func inverseNarrow(x, roots *uint64, n, half int, p, inverse uint64)

//go:noescape
func combineIFMA(z, x, y *uint64, n int, c, d, shift, p, inverse uint64)

//go:noescape
func pointwiseIFMA(z, x, y *uint64, n int, p, inverse uint64)

//go:noescape
func forwardMULX(x, roots *uint64, blocks, half, count int, p, inverse uint64)

//go:noescape
func inverseMULX(x, roots *uint64, blocks, half, count int, p, inverse uint64)

//go:noescape
func combineMULX(z, x, y *uint64, n int, c, cScaled, d, dScaled, shift, p uint64)
