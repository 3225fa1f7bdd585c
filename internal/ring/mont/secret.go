package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
)

// A SecretMultiplier is a multiplier whose time, branches and addresses do not
// depend on the values, in its set-up too. Its moduli are of one length, and any of
// their top words may be zero. Any number of that length is within its bound, and
// what it finishes is at most the modulus.
type SecretMultiplier interface {
	Multiplier
	// ConstantTime does nothing. A type has it by declaring it, never by embedding.
	ConstantTime()
}

// A secretModulus is Montgomery form for secrets. Numbers enter by products and
// never by a division. In comments, B is the word base and n the length of a modulus.
type secretModulus struct {
	form  modulus
	one   ring.Element
	shift ring.Element // the element of B^n
}

// NewSecretModulus returns the Modulus of the moduli on k. It works in mem, and leaves
// in arena only what the Modulus needs.
func NewSecretModulus(k SecretMultiplier, moduli [][]Word, arena, mem *ring.Memory) ring.Modulus[ring.Secret] {
	s := ring.Take[secretModulus](arena)
	f, size := &s.form, k.Shape().Size
	f.multiplier, f.Layout, f.moduli = k, k.Shape(), moduli
	s.one, s.shift, f.rr = arena.Take(size), arena.Take(size), arena.Take(size)

	// A multiple of a modulus serves as well as itself, and one whose top bit is set is the easier divisor.
	n, power := len(moduli[0]), 2*f.Bits()
	multiple, spare, u := mem.Take(n), mem.Take(n), mem.Take(arith.Words(power+2))
	for lane, m := range moduli {
		copy(multiple, m)
		arith.ShiftToTop(multiple)
		clear(u)
		u[power/arith.WordBits] = 1 << (power % arith.WordBits)
		arith.DivideNormalized(u, multiple, spare)
		k.Pack(f.rr, lane, u[:n])
		k.Pack(s.one, lane, ring.PlainOne)
		arith.Negate(multiple) // which is then congruent to B^n
		k.Pack(s.shift, lane, multiple)
	}
	r := s.Ring(mem)
	r.Mul(s.one, s.one, f.rr)
	r.Mul(s.shift, s.shift, f.rr)
	return s
}

func (s *secretModulus) Len() int { return s.form.Size }

func (s *secretModulus) Ring(mem *ring.Memory) ring.Secret {
	r := ring.Take[secretRing](mem)
	r.init(&s.form, mem)
	r.constants, r.selected = s, mem.Take(r.Stride())
	return r
}

type secretRing struct {
	montgomeryRing
	constants *secretModulus
	selected  []Word
}

func (r *secretRing) One(z ring.Element) { copy(z, r.constants.one) }

// Enter takes a long number by Horner's rule, n words at a time from the top.
func (r *secretRing) Enter(z ring.Element, xs ...[]Word) {
	f := r.form
	n, longest := len(f.moduli[len(xs)-1]), 1 // which panics, on every kernel, if a number has no lane
	for _, x := range xs {
		longest = max(longest, len(x))
	}
	enter := func(z ring.Element, xs [][]Word, from int) {
		for lane, x := range xs {
			r.k.Pack(z, lane, x[min(from, len(x)):min(from+n, len(x))])
		}
		r.Mul(z, z, f.rr)
	}
	top := (longest - 1) / n * n
	enter(z, xs, top)
	if top == 0 {
		return
	}

	piece, addends, spare := r.mem.Take(f.Size), r.mem.Take(n*len(xs)), r.mem.Take(n)
	for from := top - n; from >= 0; from -= n {
		enter(piece, xs, from)
		for lane, x := range r.Leave(piece) {
			copy(addends[lane*n:], x)
		}
		r.Mul(z, z, r.constants.shift)
		sums := r.Leave(z)
		for lane, m := range f.moduli {
			arith.AddMod(sums[lane], addends[lane*n:], m, spare)
		}
		enter(z, sums, 0)
	}
}

func (r *secretRing) Leave(x ring.Element) [][]Word {
	zs := r.leave(x)
	for lane, z := range zs {
		keep := ^Word(arith.EqualMask(z, r.form.moduli[lane]))
		for i := range z {
			z[i] &= keep
		}
	}
	return zs
}

// Normalize multiplies by R and leaves, which divides by R again. That gives the least
// number congruent to z itself.
func (r *secretRing) Normalize(z ring.Element) {
	r.Mul(z, z, r.form.rr)
	for lane, x := range r.Leave(z) {
		r.k.Pack(z, lane, x)
	}
}

func (r *secretRing) Stride() int { return WholeVectors(r.form.Size) }

func (r *secretRing) Select(table []Word, digits *ring.Digits) ring.Element {
	f, stride := r.form, len(r.selected)
	entries := int(uint32(len(table)) / uint32(stride)) // some processors divide 64 bits slowly
	switch f.Step {
	case ring.LaneCount:
		scan(r.selected[:f.Limbs*ring.LaneCount], table, stride, entries, digits)
	case 2:
		scanTwo(r.selected, table, stride, entries, &digits[0], &digits[1])
	default:
		for lane := range f.moduli {
			at := lane * f.Gap
			scanOne(r.selected[at:][:WholeVectors(f.Limbs)], table[at:], stride, entries, &digits[lane])
		}
	}
	return r.selected[:f.Size]
}

func (r *secretRing) SelectEach(z, table, digits []Word) {
	scanEach(z, table, digits, r.form.Size, len(r.selected))
}
