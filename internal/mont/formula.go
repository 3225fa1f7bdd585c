package mont

import (
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/arith"
)

// A Register names one element of a [Machine].
type Register uint8

// An Operation is one line of a Formula. Assembly reads its four bytes.
type Operation struct {
	kind    operationKind
	z, x, y Register
}

type operationKind uint8

// tools/asmgen has the same list.
const (
	opMul operationKind = iota
	opSqr
	opAdd
	opSub
)

// Mul returns the Operation z = x·y. In it and its fellows, z may be an operand.
func Mul(z, x, y Register) Operation { return Operation{opMul, z, x, y} }

// Sqr returns the Operation z = x².
func Sqr(z, x Register) Operation { return Operation{opSqr, z, x, x} }

// Add returns the Operation z = x + y.
func Add(z, x, y Register) Operation { return Operation{opAdd, z, x, y} }

// Sub returns the Operation z = x - y.
func Sub(z, x, y Register) Operation { return Operation{opSub, z, x, y} }

// A Formula is from 1 to [MaxSteps] operations. It is data so that a kernel can
// run all of it in one call, since a call from Go costs more than a short sum.
type Formula []Operation

// An evaluator is a kernel that runs formulas faster than interpret does.
type evaluator interface {
	evaluate(m *Machine, formula Formula)
}

// A Field is a modulus whose elements can also be added and subtracted. It is
// immutable, and the modulus need not be prime.
//
// Its kernel is one of the fullWords, so an element is any number below R, and
// a carry out of a sum is worth c = R mod m. Adding c back may carry once more,
// but leaves less than c if it does, and 2c < R since c < m and c ≤ R - m. So
// there is no third carry. Borrows mirror that.
type Field struct {
	modulus Modulus
	carry   []Word // c, then an element's worth of zeros
}

// NewField returns the Field of the odd number m > 1.
func NewField(m *big.Int) *Field { return newField(scalarKernelFor(m.BitLen()), m) }

func newField(k kernel, m *big.Int) *Field {
	f, arena, calc := new(Field), new(arith.Arena), new(arith.Calculator)
	f.modulus.init(k, m, arena, calc)
	f.modulus.PrepareForReuse(arena, calc)
	c := new(big.Int).Lsh(big.NewInt(1), uint(f.modulus.rBits))
	f.carry = make([]Word, 2*f.modulus.size)
	copy(f.carry, c.Mod(c, m).Bits())
	return f
}

// A Machine runs formulas in a Field, in a time that depends on the values. It
// serves one goroutine.
type Machine struct {
	ring      Ring
	carry     []Word
	registers []Word
	calc      arith.Calculator
}

// NewMachine returns a Machine with so many registers, all zero.
func (f *Field) NewMachine(registers int) *Machine {
	m := &Machine{carry: f.carry, registers: make([]Word, registers*f.modulus.size)}
	m.ring.Init(&f.modulus, new(arith.Arena))
	return m
}

// Words returns the memory of the registers from first to last, to be saved,
// restored, or cleared to zero.
func (m *Machine) Words(first, last Register) []Word {
	return m.registers[int(first)*m.ring.size : (int(last)+1)*m.ring.size]
}

func (m *Machine) element(r Register) []Word { return m.Words(r, r) }

// Set sets z to |x|.
func (m *Machine) Set(z Register, x *big.Int) { m.ring.Enter(m.element(z), x, &m.calc) }

// Int returns the least residue of x.
func (m *Machine) Int(x Register) *big.Int {
	z := new(big.Int)
	m.ring.Leave(z, m.element(x), &m.calc)
	return z
}

// IsZero reports whether x is a multiple of the modulus. It costs a product.
func (m *Machine) IsZero(x Register) bool {
	r, t := &m.ring, m.ring.spare
	clear(t)
	t[0] = 1
	r.Mul(t, m.element(x), t) // at most the modulus
	return arith.IsZero(t) || slices.Equal(t[:len(r.words)], r.words)
}

// Run runs a formula. The Machine must have every register that it names: some
// kernels do not check.
func (m *Machine) Run(formula Formula) {
	if k, ok := m.ring.kernel.(evaluator); ok {
		k.evaluate(m, formula)
		return
	}
	m.interpret(formula)
}

func (m *Machine) interpret(formula Formula) {
	c := m.carry[:m.ring.size]
	for _, o := range formula {
		z, x, y := m.element(o.z), m.element(o.x), m.element(o.y)
		switch o.kind {
		case opMul:
			m.ring.Mul(z, x, y)
		case opSqr:
			m.ring.Sqr(z, x)
		case opAdd:
			for carry := arith.Add(z, x, y); carry != 0; {
				carry = arith.Add(z, z, c)
			}
		case opSub:
			for borrow := arith.Sub(z, x, y); borrow != 0; {
				borrow = arith.Sub(z, z, c)
			}
		}
	}
}
