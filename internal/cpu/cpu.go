// Package cpu is the one place that asks what the processor can do.
//
// The answers are fixed when the program starts. Those about features honour GODEBUG
// settings such as cpu.avx512f=off and cpu.all=off, and all are false under the purego
// build tag.
//
// It also sets the floating-point control register, for work that depends on it.
package cpu

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

const amd64 = assembly && runtime.GOARCH == "amd64"

var (
	// ADX reports whether the kernels on MULX, ADCX, ADOX and ANDN can run.
	ADX = amd64 && cpu.X86.HasADX && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

	// Scalar reports whether there is assembly for products of 64-bit words.
	Scalar = ADX || ARM64

	// CLMUL reports whether the kernels on carry-less products can run.
	CLMUL = amd64 && cpu.X86.HasAVX && cpu.X86.HasPCLMULQDQ || ARM64 && cpu.ARM64.HasPMULL

	// AVX2 reports whether 256-bit integer vectors can be used.
	AVX2 = amd64 && cpu.X86.HasAVX && cpu.X86.HasAVX2

	// FMA reports whether there are also fused multiply-adds on vectors of doubles.
	FMA = AVX2 && cpu.X86.HasFMA

	// AVX512 reports whether 512-bit vectors can be used. Switching one feature
	// off leaves those that depend on it on, so it names each one.
	AVX512 = amd64 && cpu.X86.HasAVX && cpu.X86.HasAVX512 && cpu.X86.HasAVX512F

	// IFMA reports whether those also have 52-bit integer multiply-adds.
	IFMA = AVX512 && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512IFMA

	// AMD reports whether the processor is AMD's.
	AMD = vendor == "AuthenticAMD"

	// MCDT reports whether the time of those multiply-adds may depend on their operands, unless
	// [AvoidMCDT] is in force. That is so on Intel's processors that do not say otherwise.
	MCDT = IFMA && vendor == "GenuineIntel" && !noMCDT
)

var vendor, signature, noMCDT = identify()

// Model returns the family and the model of an x86 processor, as /proc/cpuinfo has them. Elsewhere they are 0.
func Model() (family, model int) {
	family, model = int(signature>>8&0xf), int(signature>>4&0xf|signature>>12&0xf0)
	if family == 0xf {
		family += int(signature >> 20 & 0xff)
	}
	return family, model
}

// Absent is the body of a routine that has no assembly in this build. The answers above deny what such a
// routine needs, so nothing calls it. As a function, it would make linters take its callers for dead code.
var Absent = func() { panic("binpow: this build has no such assembly") }
