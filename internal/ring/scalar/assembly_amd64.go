//go:build !purego

package scalar

import (
	"github.com/binpow/binpow/internal/asmspec"
	"github.com/binpow/binpow/internal/ring"
)

const (
	// MaxUnrolled is the longest modulus, in words, of [NewUnrolled].
	MaxUnrolled = asmspec.MaxUnrolledAMD64
	// MaxBlocks is the longest, in words, that keeps a call of reduceBlocks under about 100 µs.
	MaxBlocks = 512
	// maxTwoBlocksSteps does the same for runTwoBlocks.
	maxTwoBlocksSteps = 192
)

// evaluateUnrolled is the twin of the loop in package mont's Evaluate, for 1 ≤ n ≤ MaxUnrolled
// and length ≥ 1.
//
//go:noescape
func evaluateUnrolled(registers, carry *Word, formula *ring.Operation, length int, m *Word, n int, k0, k1 Word)

// evaluateSparse is evaluateUnrolled for the modulus whose words are B - 1, m1 < B - 1, 0 and m3.
//
//go:noescape
func evaluateSparse(registers, carry *Word, formula *ring.Operation, length int, m1, m3 Word)

// evaluateFolding is evaluateUnrolled on the products of [folding], for n from MinFolding to MaxFolding of package asmspec.
//
//go:noescape
func evaluateFolding(registers, carry *Word, formula *ring.Operation, length, n int, c Word)

// powerByBuckets takes z from x·R mod m to the plain number x^y mod m, for an odd m > 1 and R = B².
// z is below m before and after. y has digits ≥ 1 digits of two bits, and the inverse is 1/m mod R.
//
//go:noescape
func powerByBuckets(z, y *Word, digits int, m0, m1, inverse0, inverse1 Word)
