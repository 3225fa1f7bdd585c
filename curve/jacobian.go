package curve

import (
	"math/big"

	"github.com/binpow/binpow/internal/mont"
)

// An accumulator is a point that is doubled and added to in place, in the
// registers of formulas.go.
type accumulator struct {
	*mont.Machine
	curve *Curve
}

// An addend is a copy of the registers from x2 to zzz2. It may be infinity.
type addend []mont.Word

// newAccumulator starts at pt, which is not infinity.
func (c *Curve) newAccumulator(pt Point) accumulator {
	acc := accumulator{c.field.NewMachine(int(registerCount)), c}
	acc.Set(coefficient, c.a)
	acc.Set(x1, pt.x)
	acc.Set(v1, new(big.Int).Lsh(pt.y, 1))
	acc.Set(z1, big.NewInt(1))
	acc.settle()
	return acc
}

func (acc accumulator) settle() {
	if f := acc.curve.formulas.settle; len(f) > 0 {
		acc.Run(f)
	}
}

func (acc accumulator) setInfinity() { clear(acc.Words(z1, z1)) }

func (acc accumulator) double() { acc.Run(acc.curve.formulas.double) }

// save returns the present point.
func (acc accumulator) save() addend {
	copy(acc.Words(x2, z2), acc.Words(x1, z1))
	acc.Run(completeAddend)
	return append(addend(nil), acc.Words(x2, zzz2)...)
}

// add adds q, or -q if negate is set.
func (acc accumulator) add(q addend, negate bool) {
	copy(acc.Words(x2, zzz2), q)
	if negate {
		acc.Run(negateAddend)
	}
	acc.Run(compare)
	// A field has no divisors of zero, so one test finds all the special cases.
	switch {
	case !acc.IsZero(z3):
		acc.Run(finishSum)
		acc.settle()
	case acc.IsZero(z1):
		copy(acc.Words(x1, z1), acc.Words(x2, z2))
		acc.settle()
	case acc.IsZero(z2): // there is nothing to add
	case acc.IsZero(rise): // the points have the same x and the same y
		acc.double()
	default:
		acc.setInfinity()
	}
}

// point returns the present point, at the cost of an inversion.
func (acc accumulator) point() Point {
	c, z := acc.curve, acc.Int(z1)
	if z.Sign() == 0 {
		return Point{}
	}
	acc.Set(t0, z.ModInverse(z, c.p))
	acc.Run(toAffine)
	y := acc.Int(t2)
	if y.Bit(0) == 1 {
		y.Add(y, c.p)
	}
	return Point{curve: c, x: acc.Int(t1), y: y.Rsh(y, 1)}
}
