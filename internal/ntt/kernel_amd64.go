//go:build !purego

package ntt

import "github.com/binpow/binpow/internal/cpu"

// Each method here picks the assembly or its twin in portable.go.

// maxCall is the most values that one call takes, since assembly cannot be preempted.
const maxCall = 1 << 15

// stage needs 16 values or more, and room for a vector after the last root.
func (f *field) stage(d direction, x, roots []uint64, half int) {
	if !cpu.IFMA {
		f.stageGo(d, x, roots, half)
		return
	}
	blocks := len(x) / (2 * half)
	_ = roots[blocks+lanes-1]
	switch {
	case half < lanes && d == forward:
		forwardNarrow(&x[0], &roots[0], len(x), half, f.M, f.inverse)
	case half < lanes:
		inverseNarrow(&x[0], &roots[0], len(x), half, f.M, f.inverse)
	default:
		for at := 0; at < half; at += maxCall {
			if count := min(half-at, maxCall); d == forward {
				forwardWide(&x[at], &roots[0], blocks, half, count, f.M, f.inverse)
			} else {
				inverseWide(&x[at], &roots[0], blocks, half, count, f.M, f.inverse)
			}
		}
	}
}

func (f *field) combine(z, x, y []uint64, c, d uint64, shift uint) {
	if !cpu.IFMA {
		f.combineGo(z, x, y, c, d, shift)
		return
	}
	x, y = x[:len(z)], y[:len(z)]
	for at := 0; at < len(z); at += maxCall {
		combineIFMA(&z[at], &x[at], &y[at], min(len(z)-at, maxCall), c, d, uint64(shift), f.M, f.inverse)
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
