package modexp

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/mont"
)

// laneExponents holds an exponent for each lane.
type laneExponents [mont.LaneCount]exponent

// runInLanes is runInTurn for up to eight jobs side by side. The lanes take the
// odd part of each modulus, and any power of two is done afterwards.
func (w *workspace) runInLanes(results []Result, jobs []Job, t task) {
	var moduli mont.Rows
	var ys laneExponents
	for lane := range moduli {
		// A spare lane has the first job's modulus, and the exponent 0.
		moduli[lane] = moduli[0]
		if lane >= len(t.jobs) {
			continue
		}
		j, member := jobs[t.jobs[lane].index], &w.team[lane]
		moduli[lane] = member.odd.Rsh(member.odd.Abs(j.Mod), j.Mod.TrailingZeroBits()).Bits()
		if err := w.prepareBase(&member.base, j.Base, j.Exp, j.Mod); err != nil {
			results[t.jobs[lane].index] = Result{Err: err}
		} else {
			ys[lane] = j.Exp.Bits()
		}
	}

	l := &w.lanes
	l.Init(t.limbs, &moduli, &w.arena)
	x, unit := w.arena.Take(l.Len()), w.arena.Take(l.Len())
	clear(x)
	clear(unit)
	for lane, y := range ys {
		if y != nil {
			w.enterLane(x, lane, &w.team[lane].base)
			w.enterLane(unit, lane, one)
		}
	}
	err := w.raiseLanes(x, unit, &ys)
	l.Leave(unit, x)

	for lane, y := range ys {
		if y == nil {
			continue
		}
		i, failure := t.jobs[lane].index, err
		if failure == nil {
			failure = w.leaveLane(results[i].Value, unit, lane, jobs[i])
		}
		if failure != nil {
			results[i] = Result{Err: failure}
		}
	}
}

// enterLane sets one lane of z to x·R mod that lane's modulus.
func (w *workspace) enterLane(z []big.Word, lane int, x *big.Int) {
	w.calc.Mod(&w.result, w.t.Lsh(x, uint(w.lanes.RBits())), &w.team[lane].odd)
	w.lanes.Pack(z, lane, w.result.Bits())
}

// leaveLane sets z to the answer to j, given its residue mod the odd part in one lane of x.
func (w *workspace) leaveLane(z *big.Int, x []big.Word, lane int, j Job) error {
	odd := w.team[lane].odd.Bits()
	zs := arith.Resize(z, len(odd))
	w.lanes.Unpack(zs, x, lane)
	if slices.Equal(zs, odd) {
		zs = zs[:0]
	}
	z.SetBits(zs)
	if j.Mod.Bits()[0]&1 == 1 || w.base.Set(&w.team[lane].base).Sign() == 0 {
		return nil
	}
	w.split.init(j.Mod, mont.ManyProducts, &w.arena, w)
	low, err := w.raiseLow(j.Exp.Bits(), &w.split)
	if err == nil {
		w.join(z, low, &w.split)
	}
	return err
}

// raiseLanes raises each lane of z to its exponent. unit is the element of 1,
// and is destroyed. The windows are fixed, since all lanes must take each step
// together. The table is kept as rows, so that a look-up reads only what it uses.
func (w *workspace) raiseLanes(z, unit []big.Word, ys *laneExponents) error {
	l := &w.lanes
	length, width := ys.plan()
	table := elements{w.arena.Take(l.Len() << width), l.RowLen()}
	cost := productCost(l.RowLen()) * 2
	var rows mont.Rows

	factor := unit
	for entry := range 1 << width {
		if entry == 1 {
			copy(factor, z)
		} else if entry > 1 {
			l.Mul(factor, factor, z)
		}
		for lane := range rows {
			rows[lane] = table.at(entry*mont.LaneCount + lane)
		}
		l.Scatter(&rows, factor)
	}

	// Each lane's next digits wait in a word of their own, highest first.
	var ahead [mont.LaneCount]uint
	digits, waiting := max((length+width-1)/width, 1), 0
	for left := digits; left > 0; left, waiting = left-1, waiting-1 {
		if waiting == 0 {
			waiting = min(left, arith.WordBits/width)
			for lane, y := range ys {
				ahead[lane] = uint(arith.WordAt(y, (left-waiting)*width)) << (arith.WordBits - waiting*width)
			}
		}
		var seen uint
		for lane := range rows {
			digit := ahead[lane] >> (uint(-width) % arith.WordBits)
			ahead[lane] <<= uint(width) % arith.WordBits
			rows[lane], seen = table.at(int(digit)*mont.LaneCount+lane), seen|digit
		}
		switch {
		case left == digits:
			l.Gather(z, &rows)
		case seen == 0:
			l.SqrTimes(z, width)
		default:
			l.Gather(factor, &rows) // early, so that the squarings hide its misses in the cache
			l.SqrTimes(z, width)
			l.Mul(z, z, factor)
		}
		if err := w.meter.advance(0, uint64(width)*cost); err != nil {
			return err
		}
	}
	return nil
}

// plan returns the length of the longest exponent, and the width of window that
// needs the fewest products. A window that is zero in all lanes needs none, so
// eight times 65537 gets no table.
func (ys *laneExponents) plan() (length, width int) {
	const maxWidth = 6 // wider could save 1%, for twice the cache
	for _, y := range ys {
		length = max(length, y.bitLen())
	}
	least := 0
	for i := range arith.Words(length) {
		var union big.Word
		for _, y := range ys {
			if i < len(y) {
				union |= y[i]
			}
		}
		least += bits.OnesCount(uint(union))
	}
	width = 1
	for w := 2; w <= maxWidth; w++ {
		// An entry must also be stored, and takes room in the cache.
		if cost := (1<<w-2)*5/4 + (length+w-1)/w; cost < least {
			width, least = w, cost
		}
	}
	return length, width
}
