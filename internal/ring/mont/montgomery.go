// Package mont has all that the Montgomery kernels share. A kernel brings a [Multiplier], and this
// package makes a ring of it: for public values, for secrets, for lanes or for a field.
//
// Montgomery form holds x as a number congruent to x·R mod m, for an odd m and a
// power of two R > m. The product of two such numbers divided by R is the form of
// the product, and dividing by R mod m needs no long division.
//
// Montgomery, "Modular multiplication without trial division", 1985.
package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
)

// A Word is one word of a number or of an element.
type Word = ring.Word

// A Multiplier is one way to compute x·y/R mod m, where R is 2 to the bits of its
// layout. It is immutable, and states a bound that its elements stay below.
type Multiplier interface {
	ring.Stepper
	// Execute is [ring.Ring.Run].
	Execute(z, table []Word, program []ring.Step, scratch []Word)

	// A Multiplier whose limbs are natural numbers has the rest from its Layout.

	Shape() *Layout
	// Pack lays the number x out as one lane of z.
	Pack(z []Word, lane int, x []Word)
	// LimbOf returns the word of an element that holds x, which is at most half the base of a limb.
	LimbOf(x Word) Word
	// Subtract sets one lane of z to x - c. m is the moduli, packed, and spare is as long as an element.
	Subtract(z, x, c, m []Word, lane int, spare []Word)
	// SetUnit sets each lane of z to the number that an element is multiplied by as it leaves.
	SetUnit(z []Word)
	// Finish takes a lane of x, the product of an element and the unit, to the number
	// that the element stands for. z is a word longer than m. It may destroy that lane.
	Finish(z, x []Word, lane int)
}

// NegInverse returns -1/m mod 2^WordBits.
func NegInverse(m []Word) Word { return -Word(arith.Inverse64(uint64(m[0]))) }

// A modulus is a Multiplier, with the constants that take numbers to its form.
// As a [ring.Modulus] it is for public values.
type modulus struct {
	multiplier Multiplier
	*Layout
	moduli [][]Word
	plain  bool         // the multiplier does not divide its products, so that R is 1
	rr     ring.Element // R² mod m, packed; nil if numbers enter by a division

	oneModulus [1][]Word // the memory of moduli, if there is one lane
}

// NewModulus returns the Modulus of m on a multiplier. If it is for reuse, it
// spends a division now so that Enter needs only a product.
func NewModulus(k Multiplier, m []Word, reuse bool, arena *ring.Memory) ring.Modulus[ring.Ring] {
	return newModulus(k, m, reuse, arena)
}

func newModulus(k Multiplier, m []Word, reuse bool, arena *ring.Memory) *modulus {
	f := ring.Take[modulus](arena)
	f.oneModulus[0] = m
	f.multiplier, f.Layout, f.moduli = k, k.Shape(), f.oneModulus[:]
	if reuse {
		f.rr = arena.Take(f.Size)
		k.Pack(f.rr, 0, arena.Remainder(ring.PlainOne, 2*f.Bits(), m))
	}
	return f
}

// rBits returns the power of two that R is.
func (f *modulus) rBits() int {
	if f.plain {
		return 0
	}
	return f.Bits()
}

func (f *modulus) Len() int { return f.Size }

func (f *modulus) Ring(mem *ring.Memory) ring.Ring {
	r := ring.Take[publicRing](mem)
	r.init(f, mem)
	return r
}

// A montgomeryRing is the part of a Ring in Montgomery form that takes the same
// steps for public values and for secrets.
type montgomeryRing struct {
	form    *modulus
	k       Multiplier // form's
	mem     *ring.Memory
	scratch []Word
	spare   ring.Element
	packed  ring.Element // the moduli; nil until Sub needs them

	numbers   [][]Word  // what Leave returns, each with room for a word more
	oneNumber [1][]Word // the memory of numbers, if there is one lane
}

func (r *montgomeryRing) init(f *modulus, mem *ring.Memory) {
	r.form, r.k, r.mem, r.spare, r.numbers = f, f.multiplier, mem, mem.Take(f.Size), r.oneNumber[:]
	if f.ScratchLen > 0 {
		r.scratch = mem.Take(f.ScratchLen)
	}
	if len(f.moduli) > 1 {
		clear(r.scratch) // which the lane kernel needs
		r.numbers = ring.Take[ring.Rows](mem)[:len(f.moduli)]
	}
	for lane, m := range f.moduli {
		r.numbers[lane] = mem.Take(len(m) + 1)[:len(m)]
	}
}

func (r *montgomeryRing) Len() int                 { return r.form.Size }
func (r *montgomeryRing) Mul(z, x, y ring.Element) { r.k.Multiply(z, x, y, r.scratch) }
func (r *montgomeryRing) Sqr(z, x ring.Element)    { r.k.Square(z, x, r.scratch) }

func (r *montgomeryRing) Run(z ring.Element, table []Word, program []ring.Step) {
	r.k.Execute(z, table, program, r.scratch)
}

func (r *montgomeryRing) Sub(z, x, c ring.Element) {
	f := r.form
	if r.packed == nil {
		r.packed = r.mem.Take(f.Size)
		for lane, m := range f.moduli {
			r.k.Pack(r.packed, lane, m)
		}
	}
	for lane := range f.moduli {
		r.k.Subtract(z, x, c, r.packed, lane, r.spare)
	}
}

// leave returns a number congruent to x/R for each lane. The word after each
// number belongs to it too.
func (r *montgomeryRing) leave(x ring.Element) [][]Word {
	r.k.SetUnit(r.spare)
	r.Mul(r.spare, x, r.spare)
	for lane, z := range r.numbers {
		r.k.Finish(z[:len(z)+1], r.spare, lane)
	}
	return r.numbers
}

// A publicRing converts by long division, whose time depends on the values.
type publicRing struct{ montgomeryRing }

func (r *publicRing) Enter(z ring.Element, xs ...[]Word) {
	f := r.form
	if f.rr == nil {
		r.packRemainders(z, xs, f.rBits())
		return
	}
	r.packRemainders(z, xs, 0)
	r.Mul(z, z, f.rr)
}

// packRemainders sets each lane of z to its x·2^shift mod m.
func (r *publicRing) packRemainders(z ring.Element, xs [][]Word, shift int) {
	for lane, m := range r.form.moduli {
		x := xs[lane]
		if shift > 0 || len(x) > len(m) || len(x) == len(m) && !arith.Less(x, m) {
			x = r.mem.Remainder(x, shift, m)
		}
		r.k.Pack(z, lane, x)
	}
}

func (r *publicRing) Leave(x ring.Element) [][]Word {
	zs := r.leave(x)
	for lane, m := range r.form.moduli {
		if z := zs[lane][:len(m)+1]; z[len(m)] != 0 || !arith.Less(z[:len(m)], m) {
			arith.Set(z, r.mem.Remainder(z, 0, m))
		}
	}
	return zs
}

var plainOnes = *ring.SameRows(ring.PlainOne)

func (r *publicRing) One(z ring.Element) { r.Enter(z, plainOnes[:]...) }

func (r *publicRing) Normalize(z ring.Element) { r.packRemainders(z, r.Leave(z), r.form.rBits()) }
