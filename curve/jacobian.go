package curve

import (
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
)

// An accumulator is a point that is doubled and added to in place, in the
// registers of formulas.go.
type accumulator struct {
	field     ring.Field
	registers []ring.Word
	size      int // of a register
	curve     *Curve
}

// An addend is a copy of the registers from x2 to zzz2. It may be infinity.
type addend []ring.Word

// newAccumulator starts at pt, which is not infinity.
func (c *Curve) newAccumulator(pt Point) *accumulator {
	size := c.field.Len()
	acc := &accumulator{c.field.Ring(new(ring.Memory)), make([]ring.Word, int(registerCount)*size), size, c}
	acc.set(coefficient, c.a)
	acc.set(x1, pt.x)
	acc.set(v1, new(big.Int).Lsh(pt.y, 1))
	acc.set(z1, big.NewInt(1))
	acc.settle()
	return acc
}

// words returns the registers from first to last.
func (acc *accumulator) words(first, last ring.Register) []ring.Word {
	return acc.registers[int(first)*acc.size : (int(last)+1)*acc.size]
}

func (acc *accumulator) set(z ring.Register, x *big.Int) { acc.field.Enter(acc.words(z, z), x.Bits()) }
func (acc *accumulator) run(formula ring.Formula)        { acc.field.Evaluate(acc.registers, formula) }

func (acc *accumulator) value(x ring.Register) *big.Int {
	return new(big.Int).SetBits(slices.Clone(acc.field.Leave(acc.words(x, x))[0]))
}

// isZero costs a product.
func (acc *accumulator) isZero(x ring.Register) bool {
	return arith.IsZero(acc.field.Leave(acc.words(x, x))[0])
}

func (acc *accumulator) settle() {
	if f := acc.curve.formulas.settle; len(f) > 0 {
		acc.run(f)
	}
}

func (acc *accumulator) setInfinity() { clear(acc.words(z1, z1)) }

func (acc *accumulator) double() { acc.run(acc.curve.formulas.double) }

// save returns the present point.
func (acc *accumulator) save() addend {
	copy(acc.words(x2, z2), acc.words(x1, z1))
	acc.run(completeAddend)
	return append(addend(nil), acc.words(x2, zzz2)...)
}

// add adds q, or -q if negate is set.
func (acc *accumulator) add(q addend, negate bool) {
	copy(acc.words(x2, zzz2), q)
	if negate {
		acc.run(negateAddend)
	}
	acc.run(compare)
	// A field has no divisors of zero, so one test finds all the special cases.
	switch {
	case !acc.isZero(z3):
		acc.run(finishSum)
		acc.settle()
	case acc.isZero(z1):
		copy(acc.words(x1, z1), acc.words(x2, z2))
		acc.settle()
	case acc.isZero(z2): // there is nothing to add
	case acc.isZero(rise): // the points have the same x and the same y
		acc.double()
	default:
		acc.setInfinity()
	}
}

// point returns the present point, at the cost of an inversion.
func (acc *accumulator) point() Point {
	c, z := acc.curve, acc.value(z1)
	if z.Sign() == 0 {
		return Point{}
	}
	acc.set(t0, z.ModInverse(z, c.p))
	acc.run(toAffine)
	y := acc.value(t2)
	if y.Bit(0) == 1 {
		y.Add(y, c.p)
	}
	return Point{curve: c, x: acc.value(t1), y: y.Rsh(y, 1)}
}
