//go:build !purego

package mont

import "github.com/binpow/binpow/internal/cpu"

// maxUnrolled is the longest modulus, in words, that has straight-line code.
const maxUnrolled = 6

// maxSecretStrips keeps a call of the strips kernel near 100 µs on a core that
// needs two nanoseconds for a product of words.
const maxSecretStrips = 256

func kernelFor(bits int) generalKernel { return scalarKernelFor(bits) }

func kernelForProducts(bits, _ int) kernel { return kernelFor(bits) }

// scan is scanGo for a whole number of vectors, and indexes that are all the same.
func scan(z, table []Word, stride, entries int, index *Digits) {
	if !cpu.ARM64 {
		scanGo(z, table, stride, entries, index)
		return
	}
	_ = table[(entries-1)*stride+len(z)-1]
	scanNEON(&z[0], &table[0], index, len(z)/LaneCount, stride, entries)
}

// scanNEON is scan for v ≥ 1 vectors and entries ≥ 1.
//
//go:noescape
func scanNEON(z, table *Word, index *Digits, v, stride, entries int)
