//go:build !(amd64 || arm64) || purego

package mont

import "github.com/binpow/binpow/internal/arith"

func kernelFor(bits int) kernel { return scalarKernelFor(bits) }

func scalarKernelFor(bits int) kernel { return portableKernelFor(arith.Words(bits)) }

func secretKernelFor(words int) kernel { return portableKernelFor(min(words, maxPortable)) }

func scan(z, table []Word, stride, entries int, index *Digits) {
	scanGo(z, table, stride, entries, index)
}
