package oneword

import (
	"math/big"
	"math/bits"
)

// Ints returns the words as new integers, or nil if there are none. They share three allocations.
func Ints(x []uint64) []*big.Int {
	if len(x) == 0 {
		return nil
	}
	const n = 64 / bits.UintSize
	z, ints, memory := make([]*big.Int, len(x)), make([]big.Int, len(x)), make([]big.Word, n*len(x))
	for i, w := range x {
		z[i] = ints[i].SetBits(memory[n*i:][:0:n]).SetUint64(w)
	}
	return z
}
