package gf2

import (
	"math/bits"
	"slices"
)

// Quo returns the quotient of a by b ≠ 0.
func Quo(a, b []uint64) []uint64 {
	d := Len(b) - 1
	k := Len(a) - 1 - d
	if k < 0 {
		return nil
	}
	return Rsh(Mul(Rsh(a, d), reciprocal(b, k)), k)
}

// reciprocal returns the quotient of x^(d+k) by f, of degree d. From the top down, that is k+1 terms of a series 1/f.
// Newton's step doubles the terms that are right, and mod 2 it takes z to z²·f.
func reciprocal(f []uint64, k int) []uint64 {
	top := lead(f, max(k+1, 64))
	if k < 64 {
		var q uint64
		for rest, i := uint64(1<<63), 0; i <= k; i++ {
			q, rest = q<<1|rest>>63, (rest^top[0]&-(rest>>63))<<1
		}
		return []uint64{q}
	}
	return lead(Mul(square(reciprocal(top, k/2)), top), k+1)
}

// lead returns x ≠ 0, shifted up or down to a length of k coefficients.
func lead(x []uint64, k int) []uint64 {
	if excess := Len(x) - k; excess < 0 {
		return lsh(x, -excess)
	}
	return Rsh(x, Len(x)-k)
}

// SeriesInverse returns 1/g mod x^k, for a g with a constant term, by the same step as reciprocal.
func SeriesInverse(g []uint64, k int) []uint64 {
	if k <= 1 {
		return []uint64{1}[:k]
	}
	return cut(Mul(square(SeriesInverse(g, (k+1)/2)), g[:min(len(g), wordsFor(k))]), k)
}

// Euclid takes steps (a, b) → (b, a mod b) on the first pair, whose a is the longer, until b has at most goal
// coefficients. It replaces each other pair by the same combinations of its two. No old polynomial is changed.
// Its time is quadratic.
//
// The top words of a and b give the quotients for half a word of progress, as in Lehmer's method for integers.
func Euclid(goal int, pairs [][2][]uint64) {
	// The cofactors gain no more coefficients than a has to lose.
	size := 0
	for _, p := range pairs[1:] {
		size = max(size, len(p[0]), len(p[1]))
	}
	size += len(pairs[0][0]) + 1
	memory := make([]uint64, 2*(len(pairs)+1)*size)
	take := func(x []uint64) []uint64 {
		room := memory[:0:size]
		memory = memory[size:]
		return append(room, trim(x)...)
	}
	for i, p := range pairs {
		pairs[i] = [2][]uint64{take(p[0]), take(p[1])}
	}
	spare := [2][]uint64{take(nil), take(nil)}
	for Len(pairs[0][1]) > goal {
		a, b := pairs[0][0], pairs[0][1]
		dropped, least := max(Len(a)-64, 0), goal
		if dropped > 0 {
			least = max(goal-dropped, 32)
		}
		if Len(b)-dropped <= least { // The quotient is too long for that.
			q := Quo(a, b)
			for i, p := range pairs {
				pairs[i] = [2][]uint64{p[1], append(p[0][:0], Add(p[0], Mul(q, p[1]))...)}
			}
			continue
		}
		matrix := euclidWords(wordAt(a, dropped), wordAt(b, dropped), least)
		for i, p := range pairs {
			n := max(len(p[0]), len(p[1])) + 1
			for row, z := range spare {
				z = slices.Grow(z[:0], n)[:n]
				clear(z)
				addProduct(z, p[0], matrix[row][:1], nil)
				addProduct(z, p[1], matrix[row][1:], nil)
				spare[row] = trim(z)
			}
			pairs[i], spare = spare, p
		}
	}
}

// euclidWords returns the matrix, by rows, of the steps that take (a, b) to where b has at most goal bits.
func euclidWords(a, b uint64, goal int) [2][2]uint64 {
	var aa, ab, ba, bb uint64 = 1, 0, 0, 1
	for aLen, bLen := bits.Len64(a), bits.Len64(b); bLen > goal; {
		s := uint(aLen-bLen) & 63
		a, aa, ab = a^b<<s, aa^ba<<s, ab^bb<<s

		// Whether to exchange the rows is a coin toss, so it is done without a branch.
		aLen = bits.Len64(a)
		mask := uint64(int64(aLen-bLen) >> 63)
		t, ta, tb := (a^b)&mask, (aa^ba)&mask, (ab^bb)&mask
		a, b, aa, ba, ab, bb = a^t, b^t, aa^ta, ba^ta, ab^tb, bb^tb
		aLen, bLen = max(aLen, bLen), min(aLen, bLen)
	}
	return [2][2]uint64{{aa, ab}, {ba, bb}}
}
