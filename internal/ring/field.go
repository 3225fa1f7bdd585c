package ring

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
)

// A Register is the place of an element among those that a Formula works on.
type Register uint8

// An Operation is one line of a Formula. Assembly reads its four bytes.
type Operation struct {
	kind    uint8
	z, x, y Register
}

// Mul returns the Operation z = x·y. In it and its fellows, z may be an operand.
func Mul(z, x, y Register) Operation { return Operation{asmspec.OpMul, z, x, y} }

// Sqr returns the Operation z = x².
func Sqr(z, x Register) Operation { return Operation{asmspec.OpSqr, z, x, x} }

// Add returns the Operation z = x + y.
func Add(z, x, y Register) Operation { return Operation{asmspec.OpAdd, z, x, y} }

// Sub returns the Operation z = x - y.
func Sub(z, x, y Register) Operation { return Operation{asmspec.OpSub, z, x, y} }

// A Formula is from 1 to [MaxSteps] operations. It is data so that a kernel can
// run all of it in one call, since a call from Go costs more than a short sum.
type Formula []Operation

// A wordField is Montgomery form on whole words, as a Field.
//
// An element is any number below R, and a carry out of a sum is worth c = R mod m.
// Adding c back may carry once more, but leaves less than c if it does, and 2c < R
// since c < m and c ≤ R - m. So there is no third carry. Borrows mirror that.
type wordField struct {
	form     *montgomery
	carry    []Word    // c, then an element's worth of zeros
	compiled *unrolled // the multiplier, if it has assembly for whole formulas
}

func newWordField(k multiplier, compiled *unrolled, m []Word, home *Memory) *wordField {
	f := inMontgomeryForm(k, m, true, home)
	return &wordField{f, home.Number(home.remainder(plainOne, f.bits(), m), 2*f.size), compiled}
}

func (f *wordField) Len() int { return f.form.size }

func (f *wordField) Ring(mem *Memory) Field {
	r := take[fieldRing](mem)
	r.init(f.form, mem)
	r.carry, r.compiled = f.carry, f.compiled
	return r
}

type fieldRing struct {
	publicRing
	carry    []Word
	compiled *unrolled
}

func (r *fieldRing) Evaluate(registers []Word, formula Formula) {
	n := r.Len()
	if k := r.compiled; k != nil {
		evaluateUnrolled(nil, &registers[0], &k.m[0], &r.carry[0], n, k.k0, k.k1, &formula[0], len(formula))
		return
	}
	c := r.carry[:n]
	for _, o := range formula {
		z, x, y := registers[int(o.z)*n:][:n], registers[int(o.x)*n:][:n], registers[int(o.y)*n:][:n]
		switch o.kind {
		case asmspec.OpMul:
			r.Mul(z, x, y)
		case asmspec.OpSqr:
			r.Sqr(z, x)
		case asmspec.OpAdd:
			for carry := arith.Add(z, x, y); carry != 0; {
				carry = arith.Add(z, z, c)
			}
		case asmspec.OpSub:
			for borrow := arith.Sub(z, x, y); borrow != 0; {
				borrow = arith.Sub(z, z, c)
			}
		}
	}
}
