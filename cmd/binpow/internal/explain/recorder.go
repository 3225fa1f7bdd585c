package explain

import (
	"math/big"
	"slices"

	"github.com/binpow/binpow"
)

// A record is a step and the state that it left. It only points to values, so
// the steps that end up left out are never turned into text.
type record struct {
	binpow.Step
	x, y, z *power
	pair    [2]*power // registers 0 and 1
	loaded  bool      // whether a copy or a product has gone to register 0
	term    Term      // the window that the step brings in, if Digit is not 0
	counts  Counts
	follows bool // whether the step before served the same bit
}

// A recorder observes the engine, and keeps the first steps and the latest.
type recorder struct {
	plan      plan
	n         *big.Int
	registers map[int]*power
	last      record
	counts    Counts
	terms     []Term

	// Unless limit is 0, head and tail together hold at most that many steps.
	// Each starts and ends between two bits.
	limit      int
	head, tail []record
	omitted    uint64
}

func newRecorder(g *powers, p plan, n *big.Int, limit int) *recorder {
	if limit > 0 {
		limit = max(limit, 12) // room at each end for the steps of one bit
	}
	return &recorder{
		plan: p, n: n, limit: limit,
		registers: map[int]*power{0: g.base},
		last:      record{Step: binpow.Step{Bit: binpow.NoBit}},
	}
}

func (r *recorder) observe(step binpow.Step, z *power) {
	rec := record{Step: step, x: r.registers[step.X], z: z}
	switch step.Op {
	case binpow.Square:
		rec.y = rec.x
		r.counts.Squarings++
	case binpow.Multiply:
		rec.y = r.registers[step.Y]
		r.counts.Multiplications++
	case binpow.Invert:
		r.counts.Inversions++
	}
	r.counts.Total = r.counts.Squarings + r.counts.Multiplications + r.counts.Inversions
	r.registers[step.Z] = z

	rec.pair = [2]*power{r.registers[0], r.registers[1]}
	rec.loaded = r.last.loaded || step.Z == 0 && step.Op != binpow.Invert
	rec.counts = r.counts
	rec.follows = step.Bit != binpow.NoBit && step.Bit == r.last.Bit
	if r.plan.span != nil && step.Bit != binpow.NoBit && step.Op != binpow.Square {
		rec.term = r.term(rec)
		r.terms = append(r.terms, rec.term)
	}
	r.last = rec
	r.keep(rec)
}

// term reads a window off the step that takes its power from the table.
func (r *recorder) term(rec record) Term {
	entry := rec.x
	if rec.Op == binpow.Multiply {
		entry = rec.y
	}
	t := Term{Digit: int(entry.exp.Int64()) * r.n.Sign(), Bit: rec.Bit}
	// For a leading 1 the engine may load x², one place lower, to save a squaring.
	// A true digit 2 occurs only in fixed windows, and starts on a window's edge.
	_, fixed := r.plan.steps.(binpow.FixedWindow)
	if t.Digit == 2 && (!fixed || t.Bit%r.plan.width != 0) {
		t.Digit, t.Bit = 1, t.Bit+1
	}
	t.Span = min(r.plan.span(t.Digit, r.plan.width), max(r.n.BitLen()-t.Bit, 1))
	return t
}

func (r *recorder) keep(rec record) {
	if r.limit == 0 || len(r.tail) == 0 && (len(r.head) < r.limit/2 || rec.follows) {
		r.head = append(r.head, rec)
		return
	}
	r.tail = append(r.tail, rec)
	for len(r.head)+len(r.tail) > r.limit || r.tail[0].follows {
		if r.tail[0].Op != binpow.Copy {
			r.omitted++
		}
		r.tail[0] = record{} // let go of its values
		r.tail = r.tail[1:]
	}
}

func (r *recorder) kept() []record { return slices.Concat(r.head, r.tail) }

func (r *recorder) abridgement() Abridgement {
	if r.omitted == 0 {
		return Abridgement{}
	}
	return Abridgement{Steps: r.omitted, At: len(r.head)}
}
