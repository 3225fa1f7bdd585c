//go:build !(amd64 || arm64) || purego

package scalar

import (
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
)

// No modulus is short enough for the assembly that this build lacks.
const (
	MaxUnrolled       = 0
	MaxBlocks         = 0
	maxTwoBlocksSteps = 1
)

func reduceBlocks(_, _, _ *Word, _ int, _ Word)                                        { cpu.Absent() }
func mulUnrolled(_, _, _, _ *Word, _ int, _, _ Word)                                   { cpu.Absent() }
func runUnrolled(_, _, _ *Word, _ int, _, _ Word, _ *ring.Step, _ int)                 { cpu.Absent() }
func runTwoBlocks(_, _, _ *Word, _ int, _ Word, _ *ring.Step, _ int)                   { cpu.Absent() }
func evaluateUnrolled(_, _ *Word, _ *ring.Operation, _ int, _ *Word, _ int, _, _ Word) { cpu.Absent() }
func evaluateSparse(_, _ *Word, _ *ring.Operation, _ int, _, _ Word)                   { cpu.Absent() }
func evaluateFolding(_, _ *Word, _ *ring.Operation, _, _ int, _ Word)                  { cpu.Absent() }
func powerByBuckets(_, _ *Word, _ int, _, _, _, _ Word)                                { cpu.Absent() }
