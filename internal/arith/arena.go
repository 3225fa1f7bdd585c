package arith

import "unsafe"

// lineWords is the number of words in a cache line, and in an AVX-512 vector.
const lineWords = 64 * 8 / WordBits

// An Arena hands out words for one computation at a time, and learns how many
// that takes. The zero Arena is ready to use.
type Arena struct {
	block []Word
	taken int // may pass len(block), in which case Reset grows it
}

// Take returns n words of any content that start on a cache line. They are the
// caller's until Reset.
func (a *Arena) Take(n int) []Word {
	start := a.taken
	a.taken += (n + lineWords - 1) &^ (lineWords - 1)
	if a.taken > len(a.block) {
		return aligned(n)
	}
	return a.block[start : start+n : start+n]
}

// Reset takes back all that was handed out.
func (a *Arena) Reset() {
	if a.taken > len(a.block) {
		a.block = aligned(a.taken)
	}
	a.taken = 0
}

// aligned allocates n words that start on a cache line. They escape to the
// heap, where they do not move. Alignment is for speed only.
func aligned(n int) []Word {
	block := make([]Word, n+lineWords-1)
	skip := int(-uintptr(unsafe.Pointer(&block[0])) % 64 / unsafe.Sizeof(block[0]))
	return block[skip : skip+n : skip+n]
}
