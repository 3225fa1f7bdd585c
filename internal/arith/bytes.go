package arith

import "encoding/binary"

// The time of these functions depends on lengths alone.

// WordBytes is the width of a Word in bytes.
const WordBytes = WordBits / 8

// FromBytes sets z to the big-endian number b, for which it must have room.
func FromBytes(z []Word, b []byte) {
	i := 0
	for ; len(b) >= WordBytes; i++ {
		last := b[len(b)-WordBytes:]
		if WordBytes == 8 {
			z[i] = Word(binary.BigEndian.Uint64(last))
		} else {
			z[i] = Word(binary.BigEndian.Uint32(last))
		}
		b = b[:len(b)-WordBytes]
	}
	clear(z[i:])
	for _, digit := range b {
		z[i] = z[i]<<8 | Word(digit)
	}
}

// ToBytes sets b to x mod 256^len(b), big-endian. x may be empty.
func ToBytes(b []byte, x []Word) {
	for _, w := range x {
		if len(b) < WordBytes {
			for i := len(b) - 1; i >= 0; i, w = i-1, w>>8 {
				b[i] = byte(w)
			}
			return
		}
		last := b[len(b)-WordBytes:]
		if WordBytes == 8 {
			binary.BigEndian.PutUint64(last, uint64(w))
		} else {
			binary.BigEndian.PutUint32(last, uint32(w))
		}
		b = b[:len(b)-WordBytes]
	}
	clear(b)
}
