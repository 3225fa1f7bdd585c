//go:build !purego

package ntt

import (
	"math/bits"

	"github.com/binpow/binpow/internal/cpu"
)

// A schoolbookKernel has the constants of convolveFMA, or else of convolveWords.
type schoolbookKernel struct {
	overM             float64
	shift, reciprocal uint64
}

// hasVectors reports whether the schoolbook method takes several coefficients mod m at a time.
func hasVectors(m uint64) bool { return cpu.FMA && m <= 1<<32 }

func newSchoolbookKernel(m uint64) schoolbookKernel {
	if hasVectors(m) {
		return schoolbookKernel{overM: 1 / float64(m)}
	}
	shift := uint64(bits.LeadingZeros64(m))
	reciprocal, _ := bits.Div64(^(m << shift), ^uint64(0), m<<shift)
	return schoolbookKernel{shift: shift, reciprocal: reciprocal}
}

// maxColumns is the most coefficients that one call finds, since assembly cannot be preempted.
const maxColumns = 256

func (s *Schoolbook) convolve(z, x []uint64, y Factor, first int, keep uint64) {
	_ = z[:len(z)+Margin]
	k, yLen := &s.kernel, len(y.words)-2*Margin
	for at := 0; at < len(z); at += maxColumns {
		if count := min(len(z)-at, maxColumns); k.overM != 0 {
			convolveFMA(&z[at], &x[0], &y.words[Margin], count, len(x), yLen, first+at, keep, s.M, k.overM)
		} else {
			convolveWords(&z[at], &x[0], &y.words[Margin], count, len(x), yLen, first+at, keep, s.M<<(k.shift&63), k.reciprocal, k.shift)
		}
	}
}

//go:noescape
func convolveFMA(z, x, y *uint64, count, xLen, yLen, first int, keep, m uint64, reciprocal float64)

//go:noescape
func convolveWords(z, x, y *uint64, count, xLen, yLen, first int, keep, m, reciprocal, shift uint64)
