//go:build !purego

package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// Where one kernel takes over from another. See BenchmarkCalibrate.
const (
	minIFMABits = 577
	maxStrips   = 95 // words
)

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
