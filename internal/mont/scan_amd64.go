//go:build !purego

package mont

import "github.com/binpow/binpow/internal/cpu"

// scan is scanGo for a whole number of vectors. The indexes may differ only with IFMA.
func scan(z, table []Word, stride, entries int, index *Digits) {
	_ = table[(entries-1)*stride+len(z)-1]
	switch {
	case cpu.IFMA:
		scanAVX512(&z[0], &table[0], index, len(z)/LaneCount, stride, entries)
	case cpu.AVX2:
		scanAVX2(&z[0], &table[0], index, len(z)/LaneCount, stride, entries)
	default:
		scanGo(z, table, stride, entries, index)
	}
}

// scanAVX512 is scanGo for v ≥ 1 vectors and entries ≥ 1.
//
//go:noescape
func scanAVX512(z, table *Word, index *Digits, v, stride, entries int)

// scanAVX2 is scanAVX512 for indexes that are all the same.
//
//go:noescape
func scanAVX2(z, table *Word, index *Digits, v, stride, entries int)
