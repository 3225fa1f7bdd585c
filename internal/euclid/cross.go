package euclid

import "github.com/binpow/binpow/internal/arith"

// crossGo sets x, y = p·x + q·y, r·x + s·y mod B^n, where n is the length of x. If the mask is all ones,
// q and r count as negative: they multiply a complement, which is 1 less than the negative, and the
// first carry makes up for that. The factors have their top bits clear, so each column fits in two words.
func crossGo(x, y []arith.Word, t transition, mask arith.Word) {
	p, q, r, s := arith.Word(t.p), arith.Word(t.q), arith.Word(t.r), arith.Word(t.s)
	xCarry, yCarry := q&mask, r&mask
	y = y[:len(x)]
	for i, a := range x {
		b := y[i]
		hi, lo := arith.MulWords(p, a)
		xCarry, x[i] = arith.MulAdd(q, b^mask, lo, xCarry)
		xCarry += hi
		hi, lo = arith.MulWords(s, b)
		yCarry, y[i] = arith.MulAdd(r, a^mask, lo, yCarry)
		yCarry += hi
	}
}
