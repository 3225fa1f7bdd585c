package mont

import (
	"github.com/binpow/binpow/internal/arith"
)

// A Team is Montgomery arithmetic for secrets, on one, two or eight numbers that
// take each step together. Each member has an odd modulus of its own, of the
// same n words, any of which may be zero.
//
// Time, branches and addresses depend on n and on the lengths of arguments
// alone. Any number of n words may be packed and multiplied, since products
// never grow past the kernel's bound. A product by a packed 1 is at most the modulus.
//
// A Team serves one goroutine.
type Team interface {
	Multiplier
	// SqrTimes squares z in place, from 1 to MaxSteps times.
	SqrTimes(z []Word, times int)
	// Select sets each member of z to that member of the element that its digit
	// names, in a table of elements end to end. It reads the whole table.
	Select(z, table []Word, digits *Digits)

	// Pack lays x out as one member of z, without scaling it.
	Pack(z []Word, member int, x []Word)
	// Unpack undoes Pack, for a value that fits in z.
	Unpack(z, x []Word, member int)

	// Len returns the number of words in an element.
	Len() int
	// RBits returns log2 R, which is at least the bits of n words.
	RBits() int
	// Fork returns a Team with the same moduli for another goroutine. It is
	// valid until arena is reset.
	Fork(arena *arith.Arena) Team
}

// A Subtracter is a Team that can also subtract. Every Team of one is.
type Subtracter interface {
	// Sub sets z = x - c, for an element c that is below the modulus. z may be x.
	Sub(z, x, c []Word)
}

// NewPublicTeam returns a Team of one whose time may depend on the values. That
// makes it faster for long moduli.
func NewPublicTeam(modulus []Word, arena *arith.Arena) Team {
	bits := len(modulus) * arith.WordBits
	return singleFor(&Modulus{words: modulus, bits: bits, kernel: kernelFor(bits)}, arena)
}

// NewTeam returns the fastest Team for the moduli. There may be eight only if
// LaneLimbs takes their words. It is valid until arena is reset.
func NewTeam(moduli [][]Word, arena *arith.Arena) Team {
	var t Team
	switch len(moduli) {
	case 1:
		t = newSingle(moduli[0], arena)
	case 2:
		if t = newPair(moduli, arena); t == nil {
			t = duo{newSingle(moduli[0], arena), newSingle(moduli[1], arena)}
		}
	default:
		l := new(Lanes)
		l.Init(LaneLimbs(len(moduli[0])*arith.WordBits), (*Rows)(moduli), arena)
		t = l
	}
	if observer != nil {
		return observedTeam{t}
	}
	return t
}

// A single is a Ring as a Team of one. Its elements are padded to whole vectors.
type single struct{ ring Ring }

func newSingle(words []Word, arena *arith.Arena) *single {
	return singleFor(&Modulus{words: words, bits: len(words) * arith.WordBits, secret: true, kernel: secretKernelFor(len(words))}, arena)
}

func singleFor(m *Modulus, arena *arith.Arena) *single {
	m.kernel.prepare(m, arena, new(arith.Calculator))
	s := new(single)
	s.ring.Init(m, arena)
	return s
}

func (s *single) Len() int   { return (s.ring.size + LaneCount - 1) &^ (LaneCount - 1) }
func (s *single) RBits() int { return s.ring.rBits }

func (s *single) Mul(z, x, y []Word) { n := s.ring.size; s.ring.Mul(z[:n], x[:n], y[:n]) }
func (s *single) Sqr(z, x []Word)    { n := s.ring.size; s.ring.Sqr(z[:n], x[:n]) }

func (s *single) Sub(z, x, c []Word) {
	n := s.ring.size
	s.ring.kernel.(generalKernel).sub(&s.ring, z[:n], x[:n], c[:n])
}

var allSquares [MaxSteps]Step

func (s *single) SqrTimes(z []Word, times int) { s.ring.Run(z[:s.ring.size], z, allSquares[:times]) }

func (s *single) Select(z, table []Word, digits *Digits) {
	s.selectEvery(z, table, s.Len(), digits[0])
}

// selectEvery is Select for entries that are stride words apart.
func (s *single) selectEvery(z, table []Word, stride int, digit Word) {
	index := Digits{digit, digit, digit, digit, digit, digit, digit, digit}
	scan(z[:s.Len()], table, stride, (len(table)+stride-1)/stride, &index)
}

func (s *single) Pack(z []Word, _ int, x []Word) { s.ring.kernel.pack(z[:s.ring.size], x) }
func (s *single) Unpack(z, x []Word, _ int)      { s.ring.kernel.unpack(z, x[:s.ring.size]) }

func (s *single) Fork(arena *arith.Arena) Team {
	other := new(single)
	other.ring.Init(s.ring.Modulus, arena)
	return other
}

// A duo is two singles that take turns, so that the processor can start a
// product of one while the other's ends. An element is one of each, end to end.
type duo [2]*single

func (d duo) half(x []Word, member int) []Word { return x[member*d[0].Len():] }

func (d duo) Len() int   { return 2 * d[0].Len() }
func (d duo) RBits() int { return d[0].RBits() }

func (d duo) Mul(z, x, y []Word) {
	for i, s := range d {
		s.Mul(d.half(z, i), d.half(x, i), d.half(y, i))
	}
}

func (d duo) Sqr(z, x []Word) {
	for i, s := range d {
		s.Sqr(d.half(z, i), d.half(x, i))
	}
}

func (d duo) SqrTimes(z []Word, times int) {
	for range times {
		d.Sqr(z, z)
	}
}

func (d duo) Select(z, table []Word, digits *Digits) {
	for i, s := range d {
		s.selectEvery(d.half(z, i), d.half(table, i), d.Len(), digits[i])
	}
}

func (d duo) Pack(z []Word, member int, x []Word) { d[member].Pack(d.half(z, member), 0, x) }
func (d duo) Unpack(z, x []Word, member int)      { d[member].Unpack(z, d.half(x, member), 0) }

func (d duo) Fork(arena *arith.Arena) Team {
	return duo{d[0].Fork(arena).(*single), d[1].Fork(arena).(*single)}
}
