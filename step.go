package binpow

import (
	"fmt"
	"iter"
	"math/big"
)

// A Method turns an exponent into steps. It knows nothing of what is being
// multiplied, so one method serves every monoid.
type Method interface {
	// Steps returns the steps that turn x into x^n, or [ErrExponent] unless
	// n ≥ 1. The caller must not change n while it uses them.
	Steps(n *big.Int) (iter.Seq[Step], error)
}

// A Step is one operation on numbered registers, of which there are 2^20.
// Register 0 holds x before the first step and x^n after the last. Any other
// must be written before it is read.
type Step struct {
	Op   Op
	Z    int // the register that is written
	X, Y int // the registers that are read; only Multiply has a Y

	// Bit is the position in the exponent that the step serves, from 0 for the
	// lowest: for a window of several bits, the lowest of them. It is NoBit
	// for a step that serves none, such as one that fills a table.
	Bit int
}

// NoBit is the Bit of a [Step] that serves no one place in the exponent.
const NoBit = -1

const maxRegisters = 1 << 20

// An Op is what a [Step] does.
type Op uint8

// The operations.
const (
	Copy     Op = iota // Z = X, at no cost
	Square             // Z = X·X
	Multiply           // Z = X·Y
	Invert             // Z = 1/X
)

// String returns the name of op in lower case.
func (op Op) String() string {
	if op > Invert {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return [...]string{"copy", "square", "multiply", "invert"}[op]
}

// signedSteps extends a method to n < 0, by inverting x first. n must not be 0.
func signedSteps(method Method, n *big.Int) (iter.Seq[Step], error) {
	if n.Sign() > 0 {
		return method.Steps(n)
	}
	steps, err := method.Steps(abs(n))
	if err != nil {
		return nil, err
	}
	return func(yield func(Step) bool) {
		if yield(Step{Op: Invert, Bit: NoBit}) {
			steps(yield)
		}
	}, nil
}

// abs returns |n|, which shares its words with n.
func abs(n *big.Int) *big.Int { return new(big.Int).SetBits(n.Bits()) }

func checkPositive(n *big.Int) error {
	if n.Sign() <= 0 {
		return fmt.Errorf("%w: it must be at least 1", ErrExponent)
	}
	return nil
}

// An emitter lets a method state its steps one after another, and look only
// once a round at whether the reader has stopped.
type emitter struct {
	yield   func(Step) bool
	stopped bool
}

// emitted returns the steps that write emits, or an error unless n ≥ 1.
func emitted(n *big.Int, write func(*emitter)) (iter.Seq[Step], error) {
	if err := checkPositive(n); err != nil {
		return nil, err
	}
	return func(yield func(Step) bool) { write(&emitter{yield: yield}) }, nil
}

func (e *emitter) emit(s Step) { e.stopped = e.stopped || !e.yield(s) }

func (e *emitter) copy(z, x, bit int)        { e.emit(Step{Copy, z, x, 0, bit}) }
func (e *emitter) square(z, x, bit int)      { e.emit(Step{Square, z, x, 0, bit}) }
func (e *emitter) multiply(z, x, y, bit int) { e.emit(Step{Multiply, z, x, y, bit}) }
func (e *emitter) invert(z, x int)           { e.emit(Step{Invert, z, x, 0, NoBit}) }
