package curve

import "github.com/binpow/binpow/internal/ring"

// A table holds the X and V of P, 3P, 5P and so on, end to end. They all have one Z.
//
// The map (x, y) → (xZ², yZ³) takes a curve to another, whose coefficient is a·Z⁴, and keeps the group law.
// There the entries have Z = 1. So they serve as addends, with no inversion to make them affine.
type table []ring.Word

// entry returns the i-th pair of coordinates in t.
func (acc *accumulator) entry(t table, i int) []ring.Word { return t[2*i*acc.size:][:2*acc.size] }

// oddMultiples returns a table of count multiples of pt, and leaves their Z in the accumulator's.
// That is 0, and the table means nothing, if the order of pt is too small for them all to differ.
func (acc *accumulator) oddMultiples(pt Point, count int) table {
	t, ratios := table(acc.mem.Take(2*count*acc.size)), acc.mem.Take(count*acc.size)
	acc.start(pt)
	if count > 1 {
		acc.double(1)
		copy(acc.element(factor), acc.element(z1))
		acc.run(rescale)
	}
	copy(t, acc.addend())

	// The accumulator is 2P and the addend is the last entry, over one Z. Each sum multiplies that by h.
	for i := 1; i < count; i++ {
		acc.run(sumOverOneZ)
		copy(ratios[i*acc.size:], acc.element(h))
		copy(acc.addend(), acc.words(x1, v1))
		copy(acc.entry(t, i), acc.addend())
		copy(acc.words(x1, v1), acc.words(formerX, formerV))
	}

	// Each entry lacks the ratios of the sums that came after it.
	acc.field.One(acc.element(factor))
	for i := count - 1; i > 0; i-- {
		copy(acc.element(h), ratios[i*acc.size:])
		acc.update(acc.entry(t, i-1), rescaleFurther)
	}
	return t
}

// update runs a formula on an entry as the addend.
func (acc *accumulator) update(entry []ring.Word, formula ring.Formula) {
	copy(acc.addend(), entry)
	acc.run(formula)
	copy(entry, acc.addend())
}

// addMultiple adds digit·P from a table, for an odd digit of either sign. finish is that of [accumulator.add].
func (acc *accumulator) addMultiple(t table, digit int, finish ring.Formula) {
	copy(acc.addend(), acc.entry(t, max(digit, -digit)/2))
	acc.add(digit < 0, finish)
}
