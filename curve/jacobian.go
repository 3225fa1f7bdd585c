package curve

import (
	"math/big"
	"sync"

	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/modexp"
)

// An accumulator is a point that is doubled and added to in place, in the
// registers of formulas.go.
type accumulator struct {
	field     ring.Field
	registers []ring.Word
	size      int // of a register
	curve     *Curve
	mem       ring.Memory
}

var accumulators = sync.Pool{New: func() any { return new(accumulator) }}

// newAccumulator starts at infinity. The caller must release it.
func (c *Curve) newAccumulator() *accumulator {
	acc := accumulators.Get().(*accumulator)
	acc.curve, acc.field, acc.size = c, c.field.Ring(&acc.mem), c.field.Len()
	acc.registers = acc.mem.Number(nil, int(registerCount)*acc.size)
	copy(acc.words(coefficientA, coefficientB), c.coefficients)
	return acc
}

func (acc *accumulator) release() {
	acc.curve, acc.field = nil, nil
	acc.mem.Reset()
	accumulators.Put(acc)
}

// words returns the registers from first to last.
func (acc *accumulator) words(first, last ring.Register) []ring.Word {
	return acc.registers[int(first)*acc.size : (int(last)+1)*acc.size]
}

func (acc *accumulator) element(x ring.Register) ring.Element { return acc.words(x, x) }

func (acc *accumulator) set(z ring.Register, x []ring.Word) {
	acc.mem.Enter(acc.field, acc.element(z), x)
}

// number returns the least residue of a register, as long as p and a word more. It is valid until the release.
func (acc *accumulator) number(x ring.Register) []ring.Word {
	z := acc.field.Leave(acc.element(x))[0]
	return acc.mem.Number(z, len(z)+1)
}

// value is number as a big.Int.
func (acc *accumulator) value(x ring.Register) *big.Int { return new(big.Int).SetBits(acc.number(x)) }

func (acc *accumulator) run(formula ring.Formula)    { acc.field.Evaluate(acc.registers, formula) }
func (acc *accumulator) isZero(x ring.Register) bool { return acc.field.IsZero(acc.element(x)) }

// addend returns the registers x2 and v2.
func (acc *accumulator) addend() []ring.Word { return acc.words(x2, v2) }

// setAddend sets the addend to pt, which is not infinity.
func (acc *accumulator) setAddend(pt Point) {
	acc.set(x2, pt.x.Bits())
	acc.set(v2, pt.y.Bits())
	acc.run(doubleV)
}

// start sets the accumulator and the addend to pt, which is not infinity.
func (acc *accumulator) start(pt Point) {
	acc.setAddend(pt)
	acc.takeAddend()
}

// takeAddend sets the accumulator to the addend.
func (acc *accumulator) takeAddend() {
	copy(acc.words(x1, v1), acc.addend())
	acc.field.One(acc.element(z1))
	copy(acc.element(w1), acc.element(coefficientA))
}

func (acc *accumulator) setInfinity() { clear(acc.element(z1)) }

// setW makes w1 right for the present Z.
func (acc *accumulator) setW() {
	if f := acc.curve.formulas.setW; len(f) > 0 {
		acc.run(f)
	}
}

// double doubles from 1 to maxDoublings times.
func (acc *accumulator) double(times int) {
	all := acc.curve.formulas.doublings
	acc.run(all[:len(all)/maxDoublings*times])
}

// add adds the addend, which it first negates if told to. finish is the curve's finishSum,
// or the plain one if no doubling is to follow.
func (acc *accumulator) add(negate bool, finish ring.Formula) {
	if negate {
		acc.run(compareNegated)
	} else {
		acc.run(compare)
	}
	switch {
	case acc.isZero(z1):
		acc.takeAddend()
	case acc.isZero(run) && acc.isZero(rise): // the points are the same
		acc.takeAddend()
		acc.double(1)
	default: // which gives infinity for opposite points
		acc.run(finish)
	}
}

// invertZ sets the factor to 1/Z, and reports whether that exists.
func (acc *accumulator) invertZ() bool {
	z := acc.value(z1)
	if modexp.Inverse(z, z, acc.curve.p) == nil {
		return false
	}
	acc.set(factor, z.Bits())
	return true
}

// point returns the present point, at the cost of an inversion.
func (acc *accumulator) point() Point {
	if !acc.invertZ() {
		return Point{}
	}
	copy(acc.addend(), acc.words(x1, v1))
	acc.run(rescale)
	c, y := acc.curve, acc.value(v2)
	if y.Bit(0) == 1 {
		y.Add(y, c.p)
	}
	return c.newPoint(acc.number(x2), y.Rsh(y, 1).Bits())
}
