package mont

// A Step is one operation on an accumulator: Square, or a multiplication by an
// element of a table.
type Step uint8

// Square is the Step that squares the accumulator.
const Square Step = 0

// MulBy returns the Step that multiplies by element i < 255 of the table.
func MulBy(i uint) Step { return Step(i + 1) }

// MaxSteps is the most steps that one program may have. Assembly cannot be
// preempted, and a kernel that runs a whole program needs under 100 µs for these.
const MaxSteps = 512

// A runner is a kernel that runs programs faster than Interpret does.
type runner interface {
	run(r *Ring, z, table []Word, program []Step)
}

// Run applies from 1 to MaxSteps steps to the element z. The table holds
// elements end to end, and must have every one that the program names: some
// kernels do not check.
func (r *Ring) Run(z, table []Word, program []Step) {
	if k, ok := r.kernel.(runner); ok {
		k.run(r, z, table, program)
		return
	}
	Interpret(r, z, table, program)
}

// A Multiplier multiplies elements of one length. The destination may be an operand.
type Multiplier interface {
	Mul(z, x, y []Word)
	Sqr(z, x []Word)
}

// Interpret is Run for any Multiplier, a call for each step.
func Interpret(r Multiplier, z, table []Word, program []Step) {
	for _, step := range program {
		if step == Square {
			r.Sqr(z, z)
		} else {
			r.Mul(z, z, table[int(step-1)*len(z):][:len(z)])
		}
	}
}
