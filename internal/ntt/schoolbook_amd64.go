//go:build !purego

package ntt

import (
	"math/bits"

	"github.com/binpow/binpow/internal/cpu"
)

// A schoolbookKernel has the constants of the vector kernels, or else of convolveWords.
type schoolbookKernel struct {
	overM             float64
	inPairs           bool // for convolvePairs
	shift, reciprocal uint64
}

// HasVectors reports whether the schoolbook method takes several coefficients mod m at a time.
func HasVectors(m uint64) bool { return cpu.FMA && m <= 1<<32 }

// hasShortVectors reports whether it also takes 16 bits for each. 2^10 products then have a sum below 2^32.
func hasShortVectors(m uint64) bool { return cpu.FMA && m <= 1<<11 }

func newSchoolbookKernel(m uint64) schoolbookKernel {
	if HasVectors(m) {
		return schoolbookKernel{overM: 1 / float64(m), inPairs: hasShortVectors(m)}
	}
	shift := uint64(bits.LeadingZeros64(m))
	reciprocal, _ := bits.Div64(^(m << shift), ^uint64(0), m<<shift)
	return schoolbookKernel{shift: shift, reciprocal: reciprocal}
}

// convert writes y to z in the form that the kernel reads, and returns the number of words, which is no more than y has.
func (k *schoolbookKernel) convert(z, y []uint64) int {
	switch {
	case k.inPairs:
		var before uint64
		for i := range len(y) / 2 {
			even, odd := y[2*i], y[2*i+1]
			z[i], before = even|before<<16|odd<<32|even<<48, odd
		}
		if z[len(y)/2] = before << 16; len(y)%2 == 1 {
			z[len(y)/2] |= y[len(y)-1] * (1 + 1<<48)
		}
		return len(y)/2 + 1
	case k.shift == 0:
		return copy(z, y)
	}
	for i, c := range y {
		z[i] = c << (k.shift & 63)
	}
	return len(y)
}

// maxColumns is the most coefficients that one call finds, since assembly cannot be preempted.
const maxColumns = 256

func (s *Schoolbook) convolve(z, x []uint64, y Factor, first int, keep uint64) {
	_ = z[:len(z)+Margin]
	for k, at := &s.kernel, 0; at < len(z); at += maxColumns {
		switch count := min(len(z)-at, maxColumns); {
		case k.inPairs:
			convolvePairs(&z[at], &x[0], &y.words[Margin], count, len(x), y.length, first+at, keep, s.M, k.overM)
		case k.overM != 0:
			convolveFMA(&z[at], &x[0], &y.words[Margin], count, len(x), y.length, first+at, keep, s.M, k.overM)
		default:
			convolveWords(&z[at], &x[0], &y.words[Margin], count, len(x), y.length, first+at, keep, s.M<<(k.shift&63), k.reciprocal, k.shift)
		}
	}
}

//go:noescape
func convolvePairs(z, x, y *uint64, count, xLen, yLen, first int, keep, m uint64, reciprocal float64)

//go:noescape
func convolveFMA(z, x, y *uint64, count, xLen, yLen, first int, keep, m uint64, reciprocal float64)

//go:noescape
func convolveWords(z, x, y *uint64, count, xLen, yLen, first int, keep, m, reciprocal, shift uint64)
