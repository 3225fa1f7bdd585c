package ring

import "github.com/binpow/binpow/internal/asmspec"

// maxLaneLimbs keeps a product under 100 µs. A column sums four terms under
// 2^52 for each limb, so it stays far below 2^64.
const maxLaneLimbs = 320

// lanes is the IFMA kernel on eight members, one in each lane of a vector. R is at
// least four times each modulus, so a number stays below twice its modulus with no
// subtraction. An element is padded to be as long as eight rows of whole vectors.
type lanes struct {
	layout
	block     int
	constants []Word // a vector of -1/m mod 2^52, then the moduli
}

// blockFor returns the longest block that divides limbs, which may be 1.
func blockFor(limbs int) int {
	block := uint32(asmspec.MaxBlock)
	for uint32(limbs)%block != 0 {
		block--
	}
	return int(block)
}

// newLanes prepares eight moduli in so many limbs, for which blockFor is not 1.
func newLanes(limbs int, moduli [][]Word, home *Memory) *lanes {
	k := take[lanes](home)
	k.block, k.constants = blockFor(limbs), home.Take((1+limbs)*LaneCount)
	// A product leaves the first 2·limbs vectors of its scratch zero, as it found them.
	k.layout = interleaved(LaneCount, limbs, (2*limbs+k.block)*LaneCount)
	k.size = wholeVectors(limbs) * LaneCount
	for lane, m := range moduli {
		k.constants[lane] = negInverse(m) & k.limbMask()
		k.pack(k.constants[LaneCount:], lane, m)
	}
	return k
}

func (*lanes) constantTime() {}

func (k *lanes) mul(z, x, y, scratch []Word) {
	n := k.limbs * LaneCount
	productLanes(&z[:n][0], &x[:n][0], &y[:n][0], &k.constants[0], &scratch[0], k.block, k.limbs)
}

func (k *lanes) sqr(z, x, scratch []Word) { k.mul(z, x, x, scratch) }

// run keeps a short element in registers through the squarings that a program starts with.
func (k *lanes) run(z, table []Word, program []Step, scratch []Word) {
	squares := 0
	for k.limbs <= asmspec.MaxBlock && squares < len(program) && program[squares] == Square {
		squares++
	}
	if squares > 0 {
		squareShortLanes(&z[:k.limbs*LaneCount][0], &k.constants[0], k.limbs, squares)
	}
	interpret(k, z, table, program[squares:], scratch)
}

// A publicLanes is the lane kernel as a Modulus of public values.
type publicLanes struct {
	form   montgomery
	moduli Rows
}

func newPublicLanes(limbs int, moduli *Rows, home *Memory) *publicLanes {
	l := take[publicLanes](home)
	l.moduli = *moduli
	k := newLanes(limbs, l.moduli[:], home)
	l.form = montgomery{multiplier: k, layout: &k.layout, moduli: l.moduli[:]}
	return l
}

func (l *publicLanes) Len() int { return l.form.size }

func (l *publicLanes) Ring(mem *Memory) Lanes {
	r := take[lanesRing](mem)
	r.init(&l.form, mem)
	return r
}

type lanesRing struct{ publicRing }

func (r *lanesRing) RowLen() int                   { return r.Len() / LaneCount }
func (r *lanesRing) Gather(z Element, rows *Rows)  { gatherLanes(r.checked(z, rows)) }
func (r *lanesRing) Scatter(rows *Rows, x Element) { scatterLanes(r.checked(x, rows)) }

// checked returns the arguments of a transposition, once it has checked their lengths.
func (r *lanesRing) checked(x Element, rows *Rows) (*Word, *Rows, int) {
	n := r.RowLen()
	for i := range rows {
		_ = rows[i][n-1]
	}
	return &x[:r.Len()][0], rows, n / LaneCount
}
