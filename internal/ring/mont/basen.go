package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
)

// A baseNModulus is a modulus m² on [BaseN]. Numbers enter and leave through two ordinary rings,
// mod m² and mod m. All else that it does takes constant time.
type baseNModulus struct {
	k       BaseN
	m       []Word
	inverse []Word // 1/m mod B^n, for the word base B and m of n words
}

func newBaseNModulus(k BaseN, m []Word, arena *ring.Memory) baseNModulus {
	s, scratch := baseNModulus{k, m, arena.Take(len(m))}, arena.Take(arith.ScratchLen(len(m)))
	arith.InverseLowSecret(s.inverse, m, scratch)
	clear(scratch)
	return s
}

func (s *baseNModulus) Len() int {
	n, _ := s.k.Words()
	return n
}

// NewBaseN returns the Modulus of root² on k, for public values. whole is another of root², and digit one of root.
func NewBaseN(k BaseN, root []Word, whole, digit ring.Modulus[ring.Ring], arena *ring.Memory) ring.Modulus[ring.Ring] {
	s := ring.Take[publicBaseN](arena)
	*s = publicBaseN{newBaseNModulus(k, root, arena), whole, digit}
	return s
}

type publicBaseN struct {
	baseNModulus
	whole, digit ring.Modulus[ring.Ring]
}

func (s *publicBaseN) Ring(mem *ring.Memory) ring.Ring {
	r := ring.Take[baseNRing](mem)
	r.init(&s.baseNModulus, s.whole.Ring(mem), s.digit.Ring(mem), mem)
	return r
}

// NewSecretBaseN is NewBaseN for secrets.
func NewSecretBaseN(k BaseN, root []Word, whole, digit ring.Modulus[ring.Secret], arena *ring.Memory) ring.Modulus[ring.Secret] {
	return &secretBaseN{newBaseNModulus(k, root, arena), whole, digit}
}

type secretBaseN struct {
	baseNModulus
	whole, digit ring.Modulus[ring.Secret]
}

func (s *secretBaseN) Ring(mem *ring.Memory) ring.Secret {
	r := ring.Take[secretBaseNRing](mem)
	r.init(&s.baseNModulus, s.whole.Ring(mem), s.digit.Ring(mem), mem)
	r.selected = mem.Take(r.Stride())
	return r
}

type baseNRing struct {
	*baseNModulus
	mem             *ring.Memory
	whole, digit    ring.Ring // mod m² and mod m
	scratch         []Word
	spare           ring.Element
	e, scale, short ring.Element // of whole, its element of R, and one of digit
	a, b, padded    []Word       // of n + 1 words; the last is m
	t, u            []Word       // of twice as many
}

func (r *baseNRing) init(s *baseNModulus, whole, digit ring.Ring, mem *ring.Memory) {
	size, scratch := s.k.Words()
	n := len(s.m) + 1
	r.baseNModulus, r.mem, r.whole, r.digit = s, mem, whole, digit
	r.scratch, r.spare = mem.Take(scratch), mem.Take(size)
	r.e, r.scale, r.short = mem.Take(whole.Len()), mem.Take(whole.Len()), mem.Take(digit.Len())
	r.a, r.b, r.padded, r.t, r.u = mem.Take(n), mem.Take(n), mem.Number(s.m, n), mem.Take(2*n), mem.Take(2*n)

	rBits := s.k.Shape().Bits()
	power := mem.Number(nil, rBits/arith.WordBits+1)
	power[len(power)-1] = 1 << (rBits % arith.WordBits)
	mem.Enter(whole, r.scale, power)
}

func (r *baseNRing) Enter(z ring.Element, xs ...[]Word) {
	r.whole.Enter(r.e, xs...)
	r.fromWhole(z)
}

// fromWhole sets z to the residue of r.e. The high digit comes from an exact division, and
// that is a product by the inverse.
func (r *baseNRing) fromWhole(z ring.Element) {
	r.whole.Mul(r.e, r.e, r.scale)
	x, n := r.whole.Leave(r.e)[0], len(r.inverse)
	r.mem.Enter(r.digit, r.short, x)
	a := r.digit.Leave(r.short)[0]
	arith.Sub(r.b[:n], x, a)
	arith.MulSecret(r.t, r.b[:n], r.inverse)
	r.k.SetDigits(z, a, r.t[:n])
}

// toWhole sets e to the residue of x. A product by the plain number 1 divides by R.
func (r *baseNRing) toWhole(e, x ring.Element) {
	clear(r.b)
	r.k.SetDigits(r.spare, ring.PlainOne, r.b[:len(r.m)])
	r.Mul(r.spare, r.spare, x)
	r.k.Digits(r.a, r.b, r.spare, r.u[:len(r.a)])
	arith.MulSecret(r.t, r.b, r.padded)
	arith.Set(r.u, r.a)
	arith.Add(r.t, r.t, r.u)
	r.mem.Enter(r.whole, e, r.t)
}

func (r *baseNRing) Leave(x ring.Element) [][]Word {
	r.toWhole(r.e, x)
	return r.whole.Leave(r.e)
}

func (r *baseNRing) One(z ring.Element) {
	r.whole.One(r.e)
	r.fromWhole(z)
}

func (r *baseNRing) Mul(z, x, y ring.Element) { r.Multiply(z, x, y, r.scratch) }
func (r *baseNRing) Sqr(z, x ring.Element)    { r.Multiply(z, x, x, r.scratch) }

func (r *baseNRing) Run(z ring.Element, table []Word, program []ring.Step) {
	ring.Interpret(r, z, table, program, r.scratch)
}

func (r *baseNRing) Square(z, x, scratch []Word) { r.Multiply(z, x, x, scratch) }

func (r *baseNRing) Multiply(z, x, y, scratch []Word) { r.k.Multiply(z, x, y, scratch) }

func (r *baseNRing) Normalize(ring.Element) {}

// Sub is slow, but only tests of primality subtract, and a square is not prime.
func (r *baseNRing) Sub(z, x, c ring.Element) {
	other := r.mem.Take(len(r.e))
	r.toWhole(other, c)
	r.whole.Normalize(other)
	r.toWhole(r.e, x)
	r.whole.Sub(r.e, r.e, other)
	r.fromWhole(z)
}

type secretBaseNRing struct {
	baseNRing
	selected []Word
}

func (r *secretBaseNRing) Stride() int { return r.Len() }

func (r *secretBaseNRing) SelectEach(z, table, digits []Word) {
	scanEach(z, table, digits, r.Len(), r.Len())
}

func (r *secretBaseNRing) Select(table []Word, digits *ring.Digits) ring.Element {
	scanOne(r.selected, table, len(r.selected), len(table)/len(r.selected), &digits[0])
	return r.selected
}
