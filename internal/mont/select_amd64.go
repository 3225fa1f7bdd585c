//go:build !purego

package mont

import "github.com/binpow/binpow/internal/cpu"

// maxUnrolled is the longest modulus, in words, that has straight-line code.
const maxUnrolled = 8

// maxSecretStrips keeps a call of the strips kernel under about 100 µs.
const maxSecretStrips = 512

func kernelFor(bits int) kernel {
	if cpu.IFMA && minIFMABits <= bits && bits <= maxIFMABits {
		return ifma{}
	}
	return scalarKernelFor(bits)
}
