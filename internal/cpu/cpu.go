// Package cpu is the one place that asks what the processor can do.
//
// The answers are fixed when the program starts. They honour GODEBUG settings
// such as cpu.avx512f=off and cpu.all=off, and are all false under the purego
// build tag.
package cpu

import "golang.org/x/sys/cpu"

var (
	// ADX reports whether the MULX, ADCX and ADOX kernels can run.
	ADX = amd64Assembly && cpu.X86.HasADX && cpu.X86.HasBMI2

	// AVX2 reports whether 256-bit integer vectors can be used.
	AVX2 = amd64Assembly && cpu.X86.HasAVX && cpu.X86.HasAVX2

	// IFMA reports whether the AVX-512 IFMA kernels can run. Switching one
	// feature off leaves those that depend on it on, so it names each one that
	// they use.
	IFMA = amd64Assembly && cpu.X86.HasAVX && cpu.X86.HasAVX512 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512IFMA
)
