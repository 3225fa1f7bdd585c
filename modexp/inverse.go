package modexp

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// Lehmer, "Euclid's algorithm for large numbers", 1938.
// Jebelean, "Improving the multiprecision Euclidean algorithm", 1993.

// euclid is the state of the extended Euclidean algorithm on m and x. With
// s = -1 after an even number of steps and s = 1 after an odd number,
//
//	a ≡ s·u·x and b ≡ -s·v·x (mod m), where a > b ≥ 0 and v ≥ u ≥ 0.
type euclid struct {
	a, b, u, v *big.Int
	odd        bool

	storage  [4]big.Int
	quotient big.Int
}

// invert replaces x, which is in [0, |m|), by its inverse mod |m| > 1.
func (w *workspace) invert(x, m *big.Int) error {
	e := &w.euclid
	e.a, e.b = e.storage[0].Abs(m), e.storage[1].Set(x)
	e.u, e.v, e.odd = e.storage[2].SetUint64(0), e.storage[3].SetUint64(1), false
	n := uint64(len(m.Bits()))
	for e.b.Sign() != 0 {
		if t := e.predict(); t.steps > 0 {
			e.apply(t)
		} else {
			e.divide(&w.t)
		}
		if err := w.meter.advance(0, 8*n); err != nil {
			return err
		}
	}
	if e.a.BitLen() != 1 {
		return ErrNoInverse
	}
	if e.odd {
		x.Set(e.u)
	} else {
		x.Sub(x.Abs(m), e.u)
	}
	return nil
}

// divide takes one step at full length, for a quotient too large to predict.
func (e *euclid) divide(t *big.Int) {
	e.quotient.QuoRem(e.a, e.b, e.a)
	e.u.Add(e.u, t.Mul(&e.quotient, e.v))
	e.a, e.b, e.u, e.v, e.odd = e.b, e.a, e.v, e.u, !e.odd
}

// A transition is several steps. They take a and b to |p·a - q·b| and
// |r·a - s·b|, and u and v to p·u + q·v and r·u + s·v. s is the largest entry,
// and its top bit is clear.
type transition struct {
	p, q, r, s uint
	steps      int
}

// predict finds the steps that the leading bits of a and b decide. One word of
// them decides about half a word of steps, so it takes two and goes twice.
func (e *euclid) predict() transition {
	const w, limit = arith.WordBits, 1<<(arith.WordBits-1) - 1
	as, bs, length := e.a.Bits(), e.b.Bits(), e.a.BitLen()
	if length <= w {
		return simulate(as[0], bs[0], 0, limit)
	}
	t := simulate(arith.WordAt(as, length-w), arith.WordAt(bs, length-w), 1, limit)
	if t.steps == 0 || length < 2*w {
		return t
	}

	a := []big.Word{arith.WordAt(as, length-2*w), arith.WordAt(as, length-w)}
	b := []big.Word{arith.WordAt(bs, length-2*w), arith.WordAt(bs, length-w)}
	if t.steps%2 == 0 {
		crossSubtract(a, b, t.p, t.q, t.r, t.s)
	} else {
		crossSubtract(b, a, t.q, t.p, t.s, t.r)
		a, b = b, a
	}
	// These are off by less than t.s. Dropping at least as many bits as t.s
	// has makes each word too high by less than 1 or too low by less than 2.
	dropped := max(bits.Len(uint(a[1])), bits.Len(t.s))
	u := simulate(arith.WordAt(a, dropped), arith.WordAt(b, dropped), secondDoubt, limit/2>>bits.Len(t.s))
	return transition{
		p: u.p*t.p + u.q*t.r, q: u.p*t.q + u.q*t.s,
		r: u.r*t.p + u.s*t.r, s: u.r*t.q + u.s*t.s,
		steps: t.steps + u.steps,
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
func simulate(aWord, bWord big.Word, doubt, limit uint) transition {
	a, b := uint(aWord), uint(bWord)
	p, q, r, s, steps := uint(1), uint(0), uint(0), uint(1), 0
	for ; b != 0; steps++ {
		k, rest := a/b, a%b
		next := q + k*s // at most the first a, so it fits
		if next > limit || rest < doubt*next || b-rest < doubt*(next+s) {
			break
		}
		a, b, p, q, r, s = b, rest, r, s, p+k*r, next
	}
	return transition{p, q, r, s, steps}
}

func (e *euclid) apply(t transition) {
	n := len(e.a.Bits())
	a, b := padded(e.a, n), padded(e.b, n)
	if t.steps%2 == 0 {
		crossSubtract(a, b, t.p, t.q, t.r, t.s)
		e.a.SetBits(a)
		e.b.SetBits(b)
	} else {
		// The new a is q·b - p·a, which lands where b was.
		crossSubtract(b, a, t.q, t.p, t.s, t.r)
		e.a, e.b, e.odd = e.b.SetBits(b), e.a.SetBits(a), !e.odd
	}
	n = len(e.v.Bits()) + 1
	u, v := padded(e.u, n), padded(e.v, n)
	crossAdd(u, v, t.p, t.q, t.r, t.s)
	e.u.SetBits(u)
	e.v.SetBits(v)
}

// padded returns the words of x, extended with zeros to n.
func padded(x *big.Int, n int) []big.Word {
	xs := x.Bits()
	for len(xs) < n {
		xs = append(xs, 0)
	}
	return xs
}

// crossSubtract sets x, y = p·x - q·y, s·y - r·x, neither of which is negative
// or longer. The factors have their top bits clear, so each column fits in a
// signed double word.
func crossSubtract(x, y []big.Word, p, q, r, s uint) {
	var xCarry, yCarry uint
	y = y[:len(x)]
	for i := range x {
		xi, yi := uint(x[i]), uint(y[i])
		xCarry, x[i] = columnDifference(p, xi, q, yi, xCarry)
		yCarry, y[i] = columnDifference(s, yi, r, xi, yCarry)
	}
}

// columnDifference returns a·b - c·d + carry. The carry and hi are signed.
func columnDifference(a, b, c, d, carry uint) (hi uint, lo big.Word) {
	hi, l := bits.Mul(a, b)
	h2, l2 := bits.Mul(c, d)
	l, k := bits.Sub(l, l2, 0)
	hi, _ = bits.Sub(hi, h2, k)
	l, k = bits.Add(l, carry, 0)
	hi, _ = bits.Add(hi, uint(int(carry)>>(arith.WordBits-1)), k)
	return hi, big.Word(l)
}

// crossAdd sets x, y = p·x + q·y, r·x + s·y, which must fit. The factors have
// their top bits clear, so each column fits in a double word.
func crossAdd(x, y []big.Word, p, q, r, s uint) {
	var xCarry, yCarry uint
	y = y[:len(x)]
	for i := range x {
		xi, yi := uint(x[i]), uint(y[i])
		xCarry, x[i] = columnSum(p, xi, q, yi, xCarry)
		yCarry, y[i] = columnSum(r, xi, s, yi, yCarry)
	}
}

// columnSum returns a·b + c·d + carry.
func columnSum(a, b, c, d, carry uint) (hi uint, lo big.Word) {
	hi, l := bits.Mul(a, b)
	h2, l2 := bits.Mul(c, d)
	l, k := bits.Add(l, l2, 0)
	hi, _ = bits.Add(hi, h2, k)
	l, k = bits.Add(l, carry, 0)
	hi, _ = bits.Add(hi, 0, k)
	return hi, big.Word(l)
}
