//go:build !amd64 || purego

package mont

import "github.com/binpow/binpow/internal/arith"

func kernelFor(bits int) kernel { return portableKernelFor(arith.Words(bits)) }

func (m Modulus64) expOdd(x uint64, y []Word) uint64 { return m.expOddGo(x, y) }

func secretKernelFor(words int) kernel { return portableKernelFor(min(words, maxPortable)) }

func newPair([][]Word, *arith.Arena) Team { return nil }

func scan(z, table []Word, stride, entries int, index *Digits) {
	scanGo(z, table, stride, entries, index)
}
