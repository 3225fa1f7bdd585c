package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
)

// scan is scanGo for a whole number of vectors.
func scan(z, table []Word, stride, entries int, index *ring.Digits) {
	_ = table[(entries-1)*stride+len(z)-1]
	switch v := len(z) / ring.LaneCount; {
	case cpu.IFMA:
		scanAVX512(&z[0], &table[0], index, v, stride, entries)
	case cpu.AVX2:
		scanAVX2(&z[0], &table[0], index, v, stride, entries)
	default:
		scanGo(z, table, stride, entries, index)
	}
}

// scanOne is scan with one index for every lane.
func scanOne(z, table []Word, stride, entries int, index *Word) {
	_ = table[(entries-1)*stride+len(z)-1]
	switch {
	case cpu.IFMA:
		scanTwoAVX512(&z[0], &table[0], index, index, len(z)/ring.LaneCount, stride, entries)
	case cpu.AVX2:
		scanOneAVX2(&z[0], &table[0], index, len(z)/ring.LaneCount, stride, entries)
	case cpu.ARM64:
		scanOneNEON(&z[0], &table[0], index, len(z)/ring.LaneCount, stride, entries)
	default:
		scanOneGo(z, table, stride, entries, *index)
	}
}

// scanEach is scanOne for each index. The results start size words apart, and each is stride long until the next covers it.
func scanEach(z, table, indexes []Word, size, stride int) {
	entries := len(table) / stride
	for i := range indexes {
		scanOne(z[i*size:][:stride], table, stride, entries, &indexes[i])
	}
}

// scanTwo is scan with one index for the even lanes and one for the odd. It needs IFMA.
func scanTwo(z, table []Word, stride, entries int, even, odd *Word) {
	_ = table[(entries-1)*stride+len(z)-1]
	scanTwoAVX512(&z[0], &table[0], even, odd, len(z)/ring.LaneCount, stride, entries)
}

// scanGo sets word i of z to word i of the entry index[i mod 8], and reads every
// entry to do so. The entries are stride words apart.
func scanGo(z, table []Word, stride, entries int, index *ring.Digits) {
	clear(z)
	for e := range entries {
		var masks ring.Digits
		for lane, digit := range index {
			masks[lane] = Word(arith.ZeroMask(digit ^ Word(e)))
		}
		for i, w := range table[e*stride:][:len(z)] {
			z[i] |= w & masks[uint(i)%ring.LaneCount]
		}
	}
}

// scanOneGo is scanGo with one index for every lane. A vector of z stays in registers while the entries go by.
func scanOneGo(z, table []Word, stride, entries int, index Word) {
	for at := 0; at < len(z); at += ring.LaneCount {
		var z0, z1, z2, z3, z4, z5, z6, z7 Word
		for e := range entries {
			x, mask := (*[ring.LaneCount]Word)(table[at+e*stride:]), Word(arith.SignMask((index^Word(e))-1))
			z0, z1, z2, z3 = z0|x[0]&mask, z1|x[1]&mask, z2|x[2]&mask, z3|x[3]&mask
			z4, z5, z6, z7 = z4|x[4]&mask, z5|x[5]&mask, z6|x[6]&mask, z7|x[7]&mask
		}
		*(*[ring.LaneCount]Word)(z[at:]) = [...]Word{z0, z1, z2, z3, z4, z5, z6, z7}
	}
}
