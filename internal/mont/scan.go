package mont

import "github.com/binpow/binpow/internal/arith"

// Digits holds a table index for each member of a Team.
type Digits [LaneCount]Word

// scanGo sets word i of z to word i of the entry index[i mod 8], and reads every
// entry to do so. The entries are stride words apart.
func scanGo(z, table []Word, stride, entries int, index *Digits) {
	clear(z)
	for e := range entries {
		var masks Digits
		for lane, digit := range index {
			masks[lane] = Word(arith.ZeroMask(digit ^ Word(e)))
		}
		for i, w := range table[e*stride:][:len(z)] {
			z[i] |= w & masks[uint(i)%LaneCount]
		}
	}
}
