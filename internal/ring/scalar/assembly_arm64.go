//go:build !purego

package scalar

import (
	"github.com/binpow/binpow/internal/asmspec"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
)

const (
	// MaxUnrolled is the longest modulus, in words, of [NewUnrolled].
	MaxUnrolled = asmspec.MaxUnrolledARM64
	// MaxBlocks is the longest, in words, that keeps a call of reduceBlocks near 100 µs on a
	// core that needs two nanoseconds for a product of words.
	MaxBlocks = 256
	// maxTwoBlocksSteps does the same for runTwoBlocks.
	maxTwoBlocksSteps = 96
)

func evaluateUnrolled(_, _ *Word, _ *ring.Operation, _ int, _ *Word, _ int, _, _ Word) { cpu.Absent() }
func evaluateSparse(_, _ *Word, _ *ring.Operation, _ int, _, _ Word)                   { cpu.Absent() }
func evaluateFolding(_, _ *Word, _ *ring.Operation, _, _ int, _ Word)                  { cpu.Absent() }
func powerByBuckets(_, _ *Word, _ int, _, _, _, _ Word)                                { cpu.Absent() }
