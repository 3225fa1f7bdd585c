package mont

import (
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
	"github.com/binpow/binpow/internal/ring"
)

// A field is Montgomery form on whole words, as a Field.
//
// An element is any number of n words, and a carry out of a sum is worth c = B^n mod m, where B is the word base.
// Adding c back may carry once more, but leaves less than c if it does, and 2c < B^n
// since c < m and c ≤ B^n - m. So there is no third carry. Borrows mirror that.
type field struct {
	form     *modulus
	carry    []Word    // c, then an element's worth of zeros
	compiled Evaluator // or nil
}

// An Evaluator runs whole formulas on the elements of a Multiplier, with the results of the loop in this file.
// carry is B^n mod m, and then an element's worth of zeros.
type Evaluator interface {
	Evaluate(registers, carry []Word, formula ring.Formula)
}

// NewField returns the Field mod m on k, whose elements must be any n whole words. compiled may be nil.
func NewField(k Multiplier, compiled Evaluator, m []Word, arena *ring.Memory) ring.Modulus[ring.Field] {
	return newField(newModulus(k, m, true, arena), compiled, arena)
}

// NewPlainField is NewField on a multiplier that does not divide its products by R. An element is then
// congruent to the number that it stands for.
func NewPlainField(k Multiplier, compiled Evaluator, m []Word, arena *ring.Memory) ring.Modulus[ring.Field] {
	f := newModulus(k, m, false, arena)
	f.plain = true
	return newField(f, compiled, arena)
}

func newField(f *modulus, compiled Evaluator, arena *ring.Memory) *field {
	m := f.moduli[0]
	return &field{f, arena.Number(arena.Remainder(ring.PlainOne, f.Bits(), m), 2*f.Size), compiled}
}

func (f *field) Len() int { return f.form.Size }

func (f *field) Ring(mem *ring.Memory) ring.Field {
	r := ring.Take[fieldRing](mem)
	r.init(f.form, mem)
	r.carry, r.compiled, r.k0 = f.carry, f.compiled, NegInverse(f.form.moduli[0])
	return r
}

type fieldRing struct {
	publicRing
	carry    []Word
	compiled Evaluator
	k0       Word // -1/m mod B
}

// IsZero finds the lowest word of x/m, as if that were exact. If m fills an element, a true quotient is
// just that word, and its product with the top word of m fits in a word, which rules out nearly every other x.
func (r *fieldRing) IsZero(x ring.Element) bool {
	m := r.form.moduli[0]
	if len(m) < r.form.Size {
		return arith.IsZero(r.Leave(x)[0])
	}
	q := -x[0] * r.k0
	if hi, _ := arith.MulWords(q, m[len(m)-1]); hi != 0 {
		return false
	}
	clear(r.spare)
	return arith.AddMul(r.spare, m, q) == 0 && slices.Equal(r.spare, x[:len(m)])
}

func (r *fieldRing) Evaluate(registers []Word, formula ring.Formula) {
	if r.compiled != nil {
		r.compiled.Evaluate(registers, r.carry, formula)
		return
	}
	n := r.Len()
	c := r.carry[:n]
	for _, o := range formula {
		z, x, y := registers[int(o.Z)*n:][:n], registers[int(o.X)*n:][:n], registers[int(o.Y)*n:][:n]
		switch o.Kind {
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
