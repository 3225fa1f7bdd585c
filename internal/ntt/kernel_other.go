//go:build !amd64 || purego

package ntt

import "github.com/binpow/binpow/internal/cpu"

func (f *field) stage(d direction, x, roots []uint64, half int) { f.stageGo(d, x, roots, half) }

func (f *field) combine(z, x, y []uint64, c, d uint64, shift uint) { f.combineGo(z, x, y, c, d, shift) }

func (f *field) pointwise(z, x, y []uint64) { f.pointwiseGo(z, x, y) }

func unzip(even, odd, x []uint64) { unzipGo(even, odd, x) }

func (*field) hasPairs() bool { return false }

func (transformer) inPairs(direction, []uint64, int) bool { return false }

type schoolbookKernel struct{}

func (schoolbookKernel) convert(z, y []uint64) int {
	for i, c := range y {
		z[len(y)-1-i] = c
	}
	return len(y)
}

func hasShortVectors(uint64) bool { return false }

// HasVectors reports whether the schoolbook method takes several coefficients at a time.
func HasVectors(uint64) bool { return false }

func newSchoolbookKernel(uint64) schoolbookKernel { return schoolbookKernel{} }

func (s *Schoolbook) convolve(z, x []uint64, y Factor, first int, keep uint64) {
	s.convolveGo(z, x, y.words[Margin:][:y.length], first, keep)
}

type narrowFraction struct{}

func (*field) hasNarrow(int) bool { return false }

func newNarrowFraction(*field, [2][]uint64) *narrowFraction { return nil }

func (*narrowFraction) halve(int) { cpu.Absent() }

func (*narrowFraction) widen([2][]uint64) { cpu.Absent() }
