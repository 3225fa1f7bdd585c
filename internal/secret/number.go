package secret

import "github.com/binpow/binpow/internal/arith"

// WordsFor returns the words that hold the given number of bytes, and at least one.
func WordsFor(bytes int) int { return max((bytes+arith.WordBytes-1)/arith.WordBytes, 1) }

// FromBytes returns the big-endian number b, as at least the given number of words.
func (w *Workspace) FromBytes(b []byte, words int) []Word {
	z := w.Number(nil, max(words, WordsFor(len(b))))
	arith.FromBytes(z, b)
	return z
}

// Bytes returns the lowest size bytes of x, big-endian, in memory that is not wiped.
func Bytes(x []Word, size int) []byte {
	b := make([]byte, size)
	arith.ToBytes(b, x)
	return b
}

// Less tells whether x < y, for any lengths.
func (w *Workspace) Less(x, y []Word) arith.Mask {
	n := max(len(x), len(y))
	t := w.Number(x, n)
	return arith.MaskOf(arith.Sub(t, t, w.Number(y, n)))
}

// Equal tells whether x = y, for any lengths.
func (w *Workspace) Equal(x, y []Word) arith.Mask {
	n := max(len(x), len(y))
	return arith.EqualMask(w.Number(x, n), w.Number(y, n))
}

// Times returns the plain product x·y, which is as long as both together.
func (w *Workspace) Times(x, y []Word) []Word {
	z := w.Number(nil, len(x)+len(y))
	if len(x) == len(y) {
		arith.MulSecret(z, x, y)
		return z
	}
	for i, factor := range y {
		z[i+len(x)] = arith.AddMul(z[i:i+len(x)], x, factor)
	}
	return z
}

// Remainder returns x mod m for any m ≠ 0, even or odd.
func (w *Workspace) Remainder(x, m []Word) []Word {
	z := w.mem.Take(len(m))
	arith.RemainderSecret(z, x, m, w.mem.Take(len(x)+3*len(m)))
	return z
}

// SubMod returns x - y mod m, for x and y below m and as long.
func (w *Workspace) SubMod(x, y, m []Word) []Word {
	z := w.Number(nil, len(m))
	arith.SubMod(z, x, y, m, w.Number(nil, len(m)))
	return z
}

// NegateMod sets z = -z mod m if the mask is set, for z below m and as long.
func (w *Workspace) NegateMod(negate arith.Mask, z, m []Word) {
	negate.Assign(z, w.SubMod(w.Number(nil, len(m)), z, m))
}
