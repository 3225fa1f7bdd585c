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

// Where the AVX2 kernel is ahead of the scalar ones. See BenchmarkCalibrate.
const minAVX2Lead, maxAVX2Lead = 1900, 6400 // bits

// Where a kernel has repaid its longer set-up.
const (
	minIFMAWork     = 1500 // products of words; a fit to MODEXP calls of 80 to 160 bytes
	minAVX2Products = 128  // see BenchmarkCalibrateSetUp
)

func kernelForProducts(bits, products int) kernel {
	switch n := min(arith.Words(bits), minIFMAWork); {
	case products == ForTables:
	case products*n*n < minIFMAWork:
		return scalarKernelFor(bits)
	case cpu.ADX && cpu.AVX2 && !cpu.IFMA && products >= minAVX2Products && minAVX2Lead <= bits && bits <= maxAVX2Lead:
		return avx2{}
	}
	return kernelFor(bits)
}
