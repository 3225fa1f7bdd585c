//go:build !amd64 || purego

package ntt

func (f *field) stage(d direction, x, roots []uint64, half int) { f.stageGo(d, x, roots, half) }

func (f *field) combine(z, x, y []uint64, c, d uint64, shift uint) { f.combineGo(z, x, y, c, d, shift) }

func (f *field) pointwise(z, x, y []uint64) { f.pointwiseGo(z, x, y) }

func unzip(even, odd, x []uint64) { unzipGo(even, odd, x) }

func (*field) hasPairs() bool { return false }

func (transformer) inPairs(direction, []uint64, int) bool { return false }

type schoolbookKernel struct{ shift uint64 }

func hasVectors(uint64) bool { return false }

func newSchoolbookKernel(uint64) schoolbookKernel { return schoolbookKernel{} }

func (s *Schoolbook) convolve(z, x []uint64, y Factor, first int, keep uint64) {
	s.convolveGo(z, x, y.words[Margin:len(y.words)-Margin], first, keep)
}
