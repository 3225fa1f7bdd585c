package euclid

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/arith"
)

// Lehmer, "Euclid's algorithm for large numbers", 1938.
// Jebelean, "Improving the multiprecision Euclidean algorithm", 1993.

// lehmer is the state of Euclid's algorithm on a₀ ≥ b₀, about a word of quotients at a time.
// After an even number of steps, and with the signs reversed after an odd number,
//
//	a = u[1]·a₀ - u[0]·b₀ and b = v[0]·b₀ - v[1]·a₀.
//
// It keeps none, the first or both of those two columns of cofactors.
type lehmer struct {
	a, b    []arith.Word // a ≥ b, which is padded to a's length
	u, v    [2][]arith.Word
	columns int
	width   int // the words of every cofactor that may not be zero
	odd     bool

	words                     []arith.Word // holds all of the above
	x, y, quotient, remainder big.Int      // for divide
}

// start sets the state for |a| ≥ |b|, where a is not zero.
func (l *lehmer) start(a, b *big.Int, columns int) {
	n := len(a.Bits())
	room := n + 1
	l.words = slices.Grow(l.words[:0], (2+2*columns)*room)[:(2+2*columns)*room]
	clear(l.words)
	l.a, l.b, l.columns, l.width, l.odd = l.words[:n], l.words[room:][:n], columns, 1, false
	copy(l.a, a.Bits())
	copy(l.b, b.Bits())
	for i := range columns {
		l.u[i], l.v[i] = l.words[(2+2*i)*room:][:room], l.words[(3+2*i)*room:][:room]
		l.u[i][0], l.v[i][0] = arith.Word(i), arith.Word(1-i)
	}
}

// run goes on until b has at most the given words. The a that it ends with is at most one word
// shorter than the last b that was too long.
func (l *lehmer) run(words int) {
	for len(l.b) > words && !arith.IsZero(l.b[words:]) {
		if t := predict(l.a, l.b); !t.isEmpty() {
			l.apply(t)
		} else {
			l.divide()
		}
		n := len(l.a)
		for l.a[n-1] == 0 {
			n--
		}
		l.a, l.b = l.a[:n], l.b[:n]
	}
}

func (l *lehmer) apply(t transition) {
	if t.sign() > 0 {
		cross(l.a, l.b, t, ^arith.Word(0))
	} else {
		// The new a is q·b - p·a, which lands where b was.
		l.a, l.b, l.odd = l.b, l.a, !l.odd
		cross(l.a, l.b, transition{t.q, t.p, t.s, t.r}, ^arith.Word(0))
	}
	for i := range l.columns {
		cross(l.u[i][:l.width+1], l.v[i], t, 0)
	}
	if l.columns > 0 && l.v[0][l.width] != 0 { // v[0] is the largest
		l.width++
	}
}

// divide takes one step at full length, for a quotient too large to predict.
func (l *lehmer) divide() {
	l.quotient.QuoRem(l.x.SetBits(l.a), l.y.SetBits(l.b), &l.remainder)
	arith.Set(l.a, l.remainder.Bits())
	l.a, l.b, l.odd = l.b, l.a, !l.odd
	for i := range l.columns {
		next := l.remainder.Mul(&l.quotient, l.x.SetBits(l.v[i]))
		arith.Set(l.u[i], next.Add(next, l.y.SetBits(l.u[i])).Bits())
		l.u[i], l.v[i], l.width = l.v[i], l.u[i], max(l.width, len(next.Bits()))
	}
}

// A transition is several steps. They take a and b to |p·a - q·b| and
// |r·a - s·b|, and u and v to p·u + q·v and r·u + s·v. s is the largest entry,
// and its top bit is clear.
type transition struct{ p, q, r, s uint }

func (t transition) isEmpty() bool { return t.q == 0 }

// sign returns the determinant: 1 after an even number of steps, and -1 after an odd number.
func (t transition) sign() int { return int(t.p*t.s - t.q*t.r) }

// predict finds the steps that the leading bits of a ≥ b decide. One word of
// them decides about half a word of steps, so it takes two and goes twice.
func predict(a, b []arith.Word) transition {
	const limit = 1<<(arith.WordBits-1) - 1
	if len(a) == 1 {
		return simulate(uint(a[0]), uint(b[0]), 0, limit)
	}
	shift := uint(bits.LeadingZeros(uint(a[len(a)-1])))
	x, y := leading(a, shift), leading(b[:len(a)], shift)
	t := simulate(x.high, y.high, 1, limit)
	if t.isEmpty() {
		return t
	}

	odd := uint(t.sign() >> 1)
	x, y = x.times(t.p).minus(y.times(t.q)).negatedIf(odd), y.times(t.s).minus(x.times(t.r)).negatedIf(odd)
	// These are off by less than t.s. Dropping at least as many bits as t.s
	// has makes each word too high by less than 1 or too low by less than 2.
	kept := uint(bits.LeadingZeros(x.high | t.s))
	u := simulate(shifted(x.high, x.low, kept), shifted(y.high, y.low, kept), secondDoubt, limit/2>>bits.Len(t.s))
	return transition{
		p: u.p*t.p + u.q*t.r, q: u.p*t.q + u.q*t.s,
		r: u.r*t.p + u.s*t.r, s: u.r*t.q + u.s*t.s,
	}
}

// secondDoubt is the span of the errors in the second round of predict.
const secondDoubt = 3

// simulate runs Euclid's algorithm on approximations a ≥ b for as long as the
// quotients are sure and s stays within limit.
//
// The caller vouches that the true numbers, in the same units, move a remainder
// by less than doubt·s. A quotient is then right if the remainder stays in
// [0, divisor) however both are moved.
func simulate(a, b, doubt, limit uint) transition {
	p, q, r, s := uint(1), uint(0), uint(0), uint(1)
	for b != 0 {
		k, rest := a/b, a%b
		next := q + k*s // at most the first a, so it fits
		if next > limit || rest < doubt*next || b-rest < doubt*(next+s) {
			break
		}
		a, b, p, q, r, s = b, rest, r, s, p+k*r, next
	}
	return transition{p, q, r, s}
}

// A pair is a number mod B², where B is the word base.
type pair struct{ high, low uint }

// leading returns the top two words of x·2^shift, for an x of at least two.
func leading(x []arith.Word, shift uint) pair {
	n, third := len(x), uint(0)
	if n > 2 {
		third = uint(x[n-3])
	}
	return pair{shifted(uint(x[n-1]), uint(x[n-2]), shift), shifted(uint(x[n-2]), third, shift)}
}

// shifted returns the high word of high:low·2^shift, for a shift of less than a word.
func shifted(high, low, shift uint) uint {
	return high<<(shift%arith.WordBits) | low>>1>>(^shift%arith.WordBits)
}

func (x pair) times(k uint) pair {
	carry, low := bits.Mul(x.low, k)
	return pair{x.high*k + carry, low}
}

func (x pair) minus(y pair) pair {
	low, borrow := bits.Sub(x.low, y.low, 0)
	high, _ := bits.Sub(x.high, y.high, borrow)
	return pair{high, low}
}

// negatedIf returns -x if the mask is all ones, and x if it is zero.
func (x pair) negatedIf(mask uint) pair {
	return pair{x.high ^ mask, x.low ^ mask}.minus(pair{mask, mask})
}
