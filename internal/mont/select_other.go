//go:build !(amd64 || arm64) || purego

package mont

import "github.com/binpow/binpow/internal/arith"

func kernelFor(bits int) generalKernel { return scalarKernelFor(bits) }

func kernelForProducts(bits, _ int) kernel { return kernelFor(bits) }

func scalarKernelFor(bits int) generalKernel { return portableKernelFor(arith.Words(bits)) }

func secretKernelFor(words int) generalKernel { return portableKernelFor(min(words, maxPortable)) }

func scan(z, table []Word, stride, entries int, index *Digits) {
	scanGo(z, table, stride, entries, index)
}
