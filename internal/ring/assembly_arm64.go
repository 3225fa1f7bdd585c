//go:build !purego

package ring

import "github.com/binpow/binpow/internal/asmspec"

const (
	maxUnrolled = asmspec.MaxUnrolledARM64
	// maxStrips, in words, keeps a call of reduceStrips near 100 µs on a core that
	// needs two nanoseconds for a product of words.
	maxStrips = 256
)

// scanNEON is scanGo for v ≥ 1 vectors, entries ≥ 1, and indexes that are all the same.
//
//go:noescape
func scanNEON(z, table *Word, index *Digits, v, stride, entries int)
