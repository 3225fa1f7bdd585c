//go:build !purego

package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// maxUnrolled is the longest modulus, in words, that has straight-line code.
const maxUnrolled = 8

// maxSecretStrips keeps a call of the strips kernel under about 100 µs.
const maxSecretStrips = 512

func kernelFor(bits int) generalKernel {
	if cpu.IFMA && minIFMABits <= bits && bits <= maxIFMABits {
		return ifma{}
	}
	return scalarKernelFor(bits)
}

// Where a kernel has repaid its longer set-up. See BenchmarkCalibrateSetUp.
const (
	minIFMAWork       = 1500 // products of words
	minFoldedProducts = 64
	minFoldedBits     = 385
)

func kernelForProducts(bits, products int) kernel {
	switch n := arith.Words(bits); {
	case cpu.IFMA && products >= minFoldedProducts && minFoldedBits <= bits && bits <= maxFoldedBits:
		return folded{}
	case products*n*n < minIFMAWork:
		return scalarKernelFor(bits)
	}
	return kernelFor(bits)
}
