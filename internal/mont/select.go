package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// Where one kernel takes over from another. See BenchmarkCalibrate.
const (
	minIFMABits = 577
	maxPortable = 95 // words
)

const (
	// ManyProducts is a number of products that repays the set-up of any kernel.
	ManyProducts = 1 << 10
	// ForTables stands for many products on many elements, which must be compact.
	ForTables = -1
)

// IsFastest reports whether m is on the kernel for ManyProducts.
func (m *Modulus) IsFastest() bool { return m.kernel == kernelForProducts(m.bits, ManyProducts) }

func portableKernelFor(words int) generalKernel {
	switch {
	case words == 2:
		return twoWords{}
	case words == 3, words == 4:
		return fourWords{}
	case words <= maxPortable:
		return portable{}
	}
	return subquadratic{}
}

// Speedup returns about how many Montgomery products, for a modulus of the
// given length, take the time of one product and one long division. Each
// kernel's formula is a fit to BenchmarkCalibrate.
func Speedup(bits int) float64 { return kernelFor(bits).speedup(float64(arith.Words(bits))) }

// Name names the best family of kernels that this process can run.
func Name() string {
	switch {
	case cpu.IFMA:
		return "avx512-ifma"
	case cpu.ADX:
		return "adx"
	case cpu.ARM64:
		return "arm64"
	}
	return "portable"
}
