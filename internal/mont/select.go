package mont

import "github.com/binpow/binpow/internal/cpu"

// See BenchmarkCalibrate.
const (
	maxPortable     = 79 // words
	portableSpeedup = 1.15
)

func portableKernelFor(words int) kernel {
	if words <= maxPortable {
		return portable{}
	}
	return subquadratic{}
}

// Name names the best family of kernels that this process can run.
func Name() string {
	switch {
	case cpu.IFMA:
		return "avx512-ifma"
	case cpu.ADX:
		return "adx"
	}
	return "portable"
}
