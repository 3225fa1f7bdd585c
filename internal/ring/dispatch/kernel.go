// Package dispatch chooses the kernel for each computation mod m, and sets the modulus up on it.
//
// Every choice is read from one table. rows.go has its rows, a block for each class of processor, and
// table.go says how they are read. A choice depends on the class, on the length and shape of the
// modulus, and on about how many products are to come. So it is the same on every call, and for
// secrets it reveals only lengths.
//
// A Modulus that this package returns keeps the words of m, which must not change. It is valid
// until its arena is reset.
package dispatch

import (
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/fft"
	"github.com/binpow/binpow/internal/ring"
)

// A Word is one word of a number.
type Word = ring.Word

// A kernel is one way to do arithmetic mod m. It has a variant for each kind of work that it can take.
type kernel uint8

const (
	none kernel = iota

	// These compute a whole power by themselves, and have no ring.
	oneWord
	buckets
	shortDivision
	longDivision

	twoWords
	fourWords
	portable
	unrolled
	twoStrips
	strips
	subquadratic
	transform
	mixed
	fma256
	fma512
	ifmaTiled
	ifmaTable
	neonHalf
	neonMost

	kernelCount
)

// names has what BINPOW_KERNEL and the command call each kernel.
var names = [kernelCount]string{
	oneWord: "one-word", buckets: "buckets", shortDivision: "short-division", longDivision: "long-division",
	twoWords: "two-words", fourWords: "four-words", portable: "portable",
	unrolled: "unrolled", twoStrips: "two-strips", strips: "strips", subquadratic: "subquadratic", transform: "transform",
	mixed: "mixed", fma256: "fma256", fma512: "fma512",
	ifmaTiled: "ifma", ifmaTable: "ifma-table",
	neonHalf: "neon-half", neonMost: "neon-most",
}

// A kernelSet has bit k for each kernel k.
type kernelSet uint32

func (s kernelSet) has(k kernel) bool { return s>>(k%32)&1 != 0 }

const (
	anyKernel kernelSet = 1<<kernelCount - 1
	// withRing is the kernels that BINPOW_KERNEL may name.
	withRing = anyKernel &^ (1<<twoWords - 1)

	onADXOrARM64 kernelSet = 1<<unrolled | 1<<twoStrips | 1<<strips
	// onScalars is the constant-time kernels of package scalar, whose quotients are below R.
	onScalars  kernelSet = 1<<twoWords | 1<<fourWords | 1<<portable | onADXOrARM64
	onFMALimbs kernelSet = 1<<fma256 | 1<<fma512
	onIFMA     kernelSet = 1<<ifmaTiled | 1<<ifmaTable
	onNEON     kernelSet = 1<<neonHalf | 1<<neonMost

	// floatingPoint is the constant-time kernels that have floating-point arithmetic.
	floatingPoint = onFMALimbs | 1<<mixed
	// onWholeWords is the kernels whose elements can be added as plain numbers, as a field needs.
	onWholeWords = anyKernel &^ (floatingPoint | onIFMA)
)

// runnable returns the kernels whose instructions this processor has.
func runnable() kernelSet {
	set := anyKernel
	need := func(kernels kernelSet, present bool) {
		if !present {
			set &^= kernels
		}
	}
	need(1<<transform, fft.MaxWords > 0)
	need(onADXOrARM64, cpu.Scalar)
	need(1<<buckets|1<<mixed, cpu.ADX)
	need(1<<fma256|1<<mixed, cpu.FMA)
	need(1<<fma512, cpu.AVX512)
	need(onIFMA, cpu.IFMA)
	need(onNEON, cpu.ARM64)
	return set
}

// forSecrets returns those of s that may be given secrets, if they take constant time.
//
// Intel and Arm list the instructions whose time does not depend on their data, and no floating-point
// arithmetic is among them. AMD has no such list, and there these kernels have been timed.
func (s kernelSet) forSecrets() kernelSet {
	if cpu.AMD {
		return s
	}
	return s &^ floatingPoint
}
