package gf2

import "slices"

// ShortestRule returns the least order of a linear recurrence that gives the first count coefficients of s, and
// a rule q for it: the coefficients of q·s from the order up to count are 0, and the constant term of q is 1.
// It tells proceed how many coefficients are done, and its results mean nothing if that returns false.
//
// This is the Berlekamp–Massey algorithm by halves, as package recurrence has it for other fields. Mod 2 a
// miss needs no inverse, and the steps for a word of coefficients run in registers.
func ShortestRule(s []uint64, count int, proceed func(done int) bool) (q []uint64, order int) {
	b := massey{proceed: proceed}
	m := b.steps([2][]uint64{s, lsh(s, 1)}, count)
	return Add(m[0][0], lsh(m[0][1], 1)), b.order
}

type massey struct {
	done, order int
	proceed     func(done int) bool
	stopped     bool
}

// steps takes in count coefficients. It is given the misses of the rule and of the shifted old rule from the next one on,
// and returns the matrix, by rows, that takes those two rules through the steps.
func (b *massey) steps(misses [2][]uint64, count int) (m [2][2][]uint64) {
	switch first := cut(slices.Clone(misses[0][:min(len(misses[0]), wordsFor(count))]), count); {
	case b.stopped:
		return m
	case len(first) == 0:
		b.done += count
		m[0][0], m[1][1] = Monomial(0), Monomial(count)
	case count < 64:
		m = b.wordSteps(first[0], wordAt(misses[1], 0), count)
	default:
		h := (count + 62) / 63 / 2 * 63
		m = b.steps(misses, h)
		known := [2][]uint64{first, misses[1][:min(len(misses[1]), wordsFor(count))]}
		later := b.steps([2][]uint64{Rsh(Combine(m[0], known), h), Rsh(Combine(m[1], known), h)}, count-h)
		for row, factors := range later {
			later[row] = [2][]uint64{Combine(factors, [2][]uint64{m[0][0], m[1][0]}), Combine(factors, [2][]uint64{m[0][1], m[1][1]})}
		}
		return later
	}
	b.stopped = !b.proceed(b.done)
	return m
}

// wordSteps is steps for fewer than 64, so that each entry of the matrix fits in a word.
func (b *massey) wordSteps(misses, oldMisses uint64, count int) [2][2][]uint64 {
	var q0, q1, old0, old1 uint64 = 1, 0, 0, 1
	for range count {
		isMiss := -(misses & 1)
		grows := isMiss & uint64(int64(2*b.order-b.done-1)>>63)
		b.done++
		b.order += (b.done - 2*b.order) & int(grows)

		// The rule adds the old one on a miss. The sum, added to the old one, gives back the rule as it was.
		misses, q0, q1 = misses^oldMisses&isMiss, q0^old0&isMiss, q1^old1&isMiss
		oldMisses, old0, old1 = oldMisses^misses&grows, (old0^q0&grows)<<1, (old1^q1&grows)<<1
		misses >>= 1
	}
	words := []uint64{q0, q1, old0, old1}
	return [2][2][]uint64{{words[:1], words[1:2]}, {words[2:3], words[3:]}}
}
