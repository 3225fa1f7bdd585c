package amd64

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/binpow/binpow/internal/asmspec"
)

// The straight-line IFMA kernel is the method of ifma.go for a fixed length,
// with every column in registers. That saves the additions that end each tile,
// and the trips through memory between the three multiplications.
//
// It also serves two numbers at once, each with its own modulus. Their limbs
// alternate, so a vector has four of each, and the waste at the ends is halved.

const (
	minStraight, maxStraight = asmspec.MinStraight, asmspec.MaxStraight // vectors
	pairVectors              = asmspec.PairVectors
)

// straight holds the state of one body.
type straight struct {
	*amd64
	v, numbers int
	unused     []vector
	mask, none vector

	x, y, constants register
	scratch         register // nil for a pair
}

func productStraight(g *amd64) {
	g.function("productStraight", "func(z, x, y, constants, scratch *uint64, v int)")
	s := newStraight(g, 1)
	s.scratch = g.load(g.arg("scratch"))
	g.dispatch(g.load(g.arg("v")), minStraight, maxStraight, s.body)
}

func productPair(g *amd64) {
	g.function("productPair", "func(z, x, y, constants *uint64)")
	newStraight(g, 2).body(pairVectors)
}

func newStraight(g *amd64, numbers int) *straight {
	v := zmm()
	s := &straight{
		amd64: g, numbers: numbers, mask: v[0], none: v[1],
		x: g.load(g.arg("x")), y: g.load(g.arg("y")), constants: g.load(g.arg("constants")),
	}
	g.MOVQ(operand.U64(1<<limbBits-1), reg.RDX)
	g.VPBROADCASTQ(reg.RDX, s.mask)
	g.VPXORQ(s.none, s.none, s.none)
	return s
}

// limbs returns how many of one number's limbs a vector holds.
func (s *straight) limbs() int { return lanes / s.numbers }

func (s *straight) takeVector() vector {
	if len(s.unused) == 0 {
		panic("out of vector registers")
	}
	v := s.unused[0]
	s.unused = s.unused[1:]
	return v
}

func (s *straight) drop(vectors ...vector) {
	for _, v := range vectors {
		if v != s.none {
			s.unused = append(s.unused, v)
		}
	}
}

func (s *straight) body(v int) {
	// Both products leave their columns in the same registers for the reduction.
	s.v = v
	t, rest := zmm()[2:][:2*v], zmm()[2+2*v:]
	square, reduce := s.label("square"), s.label("reduce")
	s.CMPQ(s.x, s.y)
	s.JEQ(square)
	s.onlyIfNil(s.x, func() {
		for c, column := range t {
			s.VMOVDQU64(limb(s.scratch, c), column)
		}
		s.JMP(reduce)
	})
	s.Comment("t = x * y")
	s.unused = slices.Clone(rest)
	s.product(t, false)
	s.onlyIfNil(s.arg("z"), func() {
		for c, column := range t {
			s.VMOVDQU64(column, limb(s.scratch, c))
		}
		s.VZEROUPPER()
		s.RET()
	})
	s.JMP(reduce)
	s.mark(square)
	s.Comment("t = x * x")
	s.unused = slices.Clone(rest)
	s.product(t, true)
	s.mark(reduce)
	s.unused = slices.Clone(rest)
	s.reduce(t)
	s.VZEROUPPER()
	s.RET()
}

// onlyIfNil emits a way out for the callers that want half of the work. A pair has none.
func (s *straight) onlyIfNil(pointer op, body func()) {
	if s.scratch == nil {
		return
	}
	whole := s.label("whole")
	s.CMPQ(pointer, imm(0))
	s.JNE(whole)
	body()
	s.mark(whole)
}

// A column is one vector of a product, as several partial sums that do not wait
// for one another. The first has a home, which takes their total.
type column struct {
	home vector // or nil, for any register
	sums []vector
	next int
}

// sum returns the partial sum to add to next, out of at least so many.
func (s *straight) sum(c *column, least int) vector {
	if len(c.sums) < least {
		v := c.home
		if v == nil || len(c.sums) > 0 {
			v = s.takeVector()
		}
		s.VPXORQ(v, v, v)
		c.sums, c.next = append(c.sums, v), 0
		return v
	}
	c.next++
	return c.sums[(c.next-1)%len(c.sums)]
}

// total adds up c's partial sums.
func (s *straight) total(c *column) vector {
	s.sum(c, 1)
	for n := len(c.sums); n > 1; n = len(c.sums) {
		for i := range n / 2 {
			s.VPADDQ(c.sums[n-1-i], c.sums[i], c.sums[i])
			s.drop(c.sums[n-1-i])
		}
		c.sums = c.sums[:(n+1)/2]
	}
	return c.sums[0]
}

// A straightTile adds the products with one vector of limbs to a column. It
// leaves out the limbs of the column below from(i, half), if that is not nil.
type straightTile struct {
	b      memory
	column *column
	from   func(i, half int) int
}

// row adds the tiles of one vector of a, given with the one below it, taking a
// limb of each tile in turn. It keeps six or more sums in progress where it can,
// to hide the latency of the multipliers.
func (s *straight) row(vec, below vector, tiles []straightTile) {
	chains := min((6+len(tiles)-1)/len(tiles), 3)
	low := vec
	for i := range s.limbs() {
		high := below
		if i+1 < s.limbs() {
			high = s.takeVector()
			s.VALIGNQ(imm(lanes-(i+1)*s.numbers), below, vec, high)
		}
		for _, t := range tiles {
			var factor vector
			for half, a := range []vector{low, high} {
				from := 0
				if t.from != nil {
					from = max(t.from(i, half), 0)
				}
				if a == s.none || from >= s.limbs() {
					continue
				}
				if factor == nil {
					factor = s.broadcast(word(t.b, i*s.numbers))
				}
				operands := []op{factor, a, laneMasks[from], s.sum(t.column, chains)}
				if from == 0 {
					operands = slices.Delete(operands, 2, 3)
				}
				[]func(...op){s.VPMADD52LUQ, s.VPMADD52HUQ}[half](operands...)
			}
			if factor != nil {
				s.drop(factor)
			}
		}
		if i > 0 {
			s.drop(low)
		}
		low = high
	}
}

// broadcast copies one limb of each number to all of its lanes.
func (s *straight) broadcast(src memory) vector {
	v := s.takeVector()
	if s.numbers == 1 {
		s.VPBROADCASTQ(src, v)
	} else {
		s.VBROADCASTI32X4(src, v)
	}
	return v
}

// product sets t to the columns of x·y or of x².
func (s *straight) product(t []vector, square bool) {
	columns := make([]column, len(t))
	for c := range columns {
		columns[c].home = t[c]
	}
	finish := func(c int) { s.total(&columns[c]) }
	if square {
		for from := 1; from < s.limbs(); from++ {
			s.MOVL(operand.U32(0xff<<(from*s.numbers)&0xff), reg.EDX)
			s.KMOVW(reg.EDX, laneMasks[from])
		}
		finish = s.squareFinisher(columns)
	}

	below := s.none
	for u := range s.v + 1 {
		vec := s.none
		if u < s.v {
			vec = s.takeVector()
			s.VMOVDQU64(limb(s.x, u), vec)
		}
		var tiles []straightTile
		for j := range s.v {
			tile := straightTile{b: limb(s.y, j), column: &columns[u+j]}
			if square {
				tile.from = func(i, half int) int { return 2*i + half - s.limbs()*(u-j) + 1 }
			}
			if !square || j <= u {
				tiles = append(tiles, tile)
			}
		}
		s.row(vec, below, tiles)
		s.drop(below)
		below = vec
		finish(u)
	}
	for c := s.v + 1; c < len(t); c++ {
		finish(c)
	}
}

// squareFinisher returns the function that doubles each column, in order, and
// adds the squares of the limbs.
func (s *straight) squareFinisher(columns []column) func(c int) {
	var lo, hi vector
	return func(c int) {
		total, mixed := s.total(&columns[c]), s.takeVector()
		s.VPADDQ(total, total, total)
		if c%2 == 0 {
			lo, hi = s.takeVector(), s.takeVector()
			s.VMOVDQU64(limb(s.x, c/2), mixed)
			s.VPXORQ(lo, lo, lo)
			s.VPXORQ(hi, hi, hi)
			s.VPMADD52LUQ(mixed, mixed, lo)
			s.VPMADD52HUQ(mixed, mixed, hi)
		}
		var order [lanes]uint64
		for lane := range order {
			place := c%2*s.limbs() + lane/s.numbers
			order[lane] = uint64(place%2*lanes + place/2*s.numbers + lane%s.numbers)
		}
		s.VMOVDQU64(s.constant(order), mixed)
		s.VPERMI2Q(hi, lo, mixed)
		s.VPADDQ(mixed, total, total)
		s.drop(mixed)
		if c%2 == 1 {
			s.drop(lo, hi)
		}
	}
}
