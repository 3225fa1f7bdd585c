package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// LaneCount is the number of limbs in a vector, and so of numbers in [Lanes].
const LaneCount = 8

const (
	// The kernel takes an element in blocks of so many limbs.
	minBlock, maxBlock = 2, 10
	// maxLaneLimbs keeps a product under 100 µs. A column sums four terms under
	// 2^52 for each limb, so it stays far below 2^64.
	maxLaneLimbs = 320
)

// Rows holds a slice for each lane.
type Rows [LaneCount][]Word

// Lanes is Montgomery arithmetic on eight numbers at once, each mod an odd
// number of its own. Word 8i+l of an element is limb i of the number in lane l.
// R is 2^52 to the number of limbs, and at least four times each modulus, so a
// number stays below twice its modulus with no subtraction.
//
// No method's time depends on the values. A Lanes serves one goroutine.
type Lanes struct {
	limbs, block int
	constants    []Word // a vector of -1/m mod 2^52, then the moduli
	scratch      []Word // 2·limbs vectors that are zero between products, then a block
}

// LaneLimbs returns the length for Lanes whose moduli have up to so many bits,
// or 0 if this processor cannot run them.
func LaneLimbs(bits int) int {
	least := max((bits+2+limbBits-1)/limbBits, minBlock)
	if !cpu.IFMA || least > maxLaneLimbs {
		return 0
	}
	best := least
	for n := least + 1; n < least+maxBlock && n <= maxLaneLimbs; n++ {
		if LaneCost(n) < LaneCost(best) {
			best = n
		}
	}
	return best
}

// blockFor returns the longest block that divides limbs, which may be 1.
func blockFor(limbs int) int { return int(blocks[limbs]) }

var blocks = func() (list [maxLaneLimbs + 1]uint8) {
	for block := 1; block <= maxBlock; block++ {
		for limbs := block; limbs < len(list); limbs += block {
			list[limbs] = uint8(block)
		}
	}
	return list
}()

// Init sets l up for eight odd moduli. limbs is from LaneLimbs, for the longest.
// l is valid until arena is reset.
func (l *Lanes) Init(limbs int, moduli *Rows, arena *arith.Arena) {
	l.reserve(limbs, arena)
	for lane, m := range moduli {
		l.constants[lane] = -Word(arith.Inverse64(uint64(m[0]))) & limbMask
		l.Pack(l.constants[LaneCount:], lane, m)
	}
}

func (l *Lanes) reserve(limbs int, arena *arith.Arena) {
	l.limbs, l.block = limbs, blockFor(limbs)
	l.constants = arena.Take((1 + limbs) * LaneCount)
	l.scratch = arena.Take((2*limbs + l.block) * LaneCount)
	clear(l.scratch)
}

// Len returns the number of words in an element. It includes padding, which
// makes an element as long as eight rows.
func (l *Lanes) Len() int { return l.RowLen() * LaneCount }

// RowLen returns the number of words in a row: the limbs of one lane, end to
// end, padded to whole vectors.
func (l *Lanes) RowLen() int { return (l.limbs + LaneCount - 1) &^ (LaneCount - 1) }

// RBits returns log2 R.
func (l *Lanes) RBits() int { return l.limbs * limbBits }

// Pack lays x < R out in one lane of z, without scaling it.
func (l *Lanes) Pack(z []Word, lane int, x []Word) {
	toLimbs(z[lane:l.limbs*LaneCount], x, LaneCount)
}

// Unpack undoes Pack, for a value that fits in z.
func (l *Lanes) Unpack(z, x []Word, lane int) { fromLimbs(z, x[lane:l.limbs*LaneCount], LaneCount) }

// Sqr sets z = x²/R in each lane. z may be x.
func (l *Lanes) Sqr(z, x []Word) { l.Mul(z, x, x) }

// Leave sets each lane of z to x/R, which is at most the modulus, and equal to
// it only in place of 0. z must not be x.
func (l *Lanes) Leave(z, x []Word) {
	clear(z)
	for lane := range LaneCount {
		z[lane] = 1
	}
	l.Mul(z, x, z)
}

// Select implements [Team].
func (l *Lanes) Select(z, table []Word, digits *Digits) {
	scan(z[:l.limbs*LaneCount], table, l.Len(), len(table)/l.Len(), digits)
}

// Fork implements [Team].
func (l *Lanes) Fork(arena *arith.Arena) Team {
	other := new(Lanes)
	other.reserve(l.limbs, arena)
	other.constants = l.constants
	return other
}
