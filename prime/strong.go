package prime

// A tally has a bit for each of the numbers that are tested side by side.
type tally uint8

// tallyOf returns the tally of one number.
func tallyOf(set bool) tally {
	if set {
		return 1
	}
	return 0
}

// strong is the end of every strong test, Miller and Rabin's or Lucas's. Such a
// test walks the s ≥ 1 terms of a sequence at d, 2d, 4d, …, 2^(s-1)·d, for an odd d. A
// number passes if any of them has a certain value, or if the first has another.
//
//	               any term        the first
//	Miller–Rabin   a^i = -1        a^d = 1
//	Lucas          V(i) = 0        U(d) = 0
//
// look makes both comparisons on the present term, and double moves to the next
// or says to stop. The outcomes do not steer the walk, so a secret is safe in it.
func strong(s int, look func() (anyTerm, firstTerm tally), double func() bool) tally {
	passed, first := look()
	for passed |= first; s > 1 && double(); s-- {
		found, _ := look()
		passed |= found
	}
	return passed
}
