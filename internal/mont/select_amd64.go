//go:build !purego

package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// maxStrips is in words. See BenchmarkCalibrate.
const maxStrips = 95

func kernelFor(bits int) kernel {
	switch n := arith.Words(bits); {
	case cpu.IFMA && minIFMABits <= bits && bits <= maxIFMABits:
		return ifma{}
	case !cpu.ADX:
		return portableKernelFor(n)
	case n <= maxUnrolled:
		return unrolled{}
	case n <= maxStrips:
		return strips{}
	}
	return subquadratic{}
}

// maxSecretStrips keeps a call of the ADX kernel under about 100 µs.
const maxSecretStrips = 512

// secretKernelFor is kernelFor without the subquadratic kernel.
func secretKernelFor(words int) kernel {
	k := kernelFor(64 * words)
	switch {
	case k != subquadratic{}:
		return k
	case cpu.ADX && words <= maxSecretStrips:
		return strips{}
	}
	return portable{}
}
