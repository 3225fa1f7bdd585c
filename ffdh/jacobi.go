package ffdh

import (
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/arith/divsteps"
)

// Lehmer, "Euclid's algorithm for large numbers", 1938; Knuth, volume 2, section 4.5.2, algorithm L.
// Jebelean, "Improving the multiprecision Euclidean algorithm", 1993.

// isSquare reports whether x is a square mod the odd prime p, for a public x from 1 to p - 1.
//
// It finds the Jacobi symbol from the quotients of Euclid's algorithm on p and x. Most of those
// show in the leading words, so the long numbers change only once in about half a word. [big.Jacobi]
// divides them at every step, which costs more than the exchange itself.
func isSquare(x, p *big.Int) bool {
	a, b := slices.Clone(p.Bits()), make([]big.Word, len(p.Bits()))
	copy(b, x.Bits())
	s := symbol{a: uint(a[0]), b: uint(b[0]), overA: 1}
	for len(a) > 1 && !arith.IsZero(b) {
		shift := arith.BitLen(a) - arith.WordBits
		if t := s.simulate(uint(arith.WordAt(a, shift)), uint(arith.WordAt(b, shift))); t.V != 0 {
			t.Apply(a, b)
		} else { // not even one quotient showed
			var q, r, dividend, divisor big.Int
			q.QuoRem(dividend.SetBits(a), divisor.SetBits(b), &r)
			s = s.step(uint(q.Bits()[0]))
			arith.Set(a, r.Bits())
			a, b = b, a
		}
		for a[len(a)-1] == 0 {
			a, b = a[:len(a)-1], b[:len(a)-1]
		}
	}
	for s.b != 0 { // the lowest words are all that is left
		s = s.step(s.a / s.b)
	}
	return s.sign&1 == 0 // the symbol that remains is (0/1), which is 1
}

// simulate takes the steps of Euclid's algorithm that the leading words a ≥ b of two numbers prove
// right, and returns their matrix.
//
// Each remainder is ±(u·a - v·b), with u ≤ v and signs that alternate. So the bits below the leading words
// move it by less than v. A quotient is right if the remainder that it leaves is at least its v, and is
// below the one before by at least both their v. Then v² is below the word base.
func (s *symbol) simulate(a, b uint) divsteps.Transition {
	var u0, v0, u1, v1 uint = 1, 0, 0, 1
	state, sign := *s, 1
	for b != 0 {
		q, rest := a/b, a%b
		u2, v2 := u0+q*u1, v0+q*v1
		if rest < v2 || b-rest < v1+v2 {
			break
		}
		a, b, u0, v0, u1, v1 = b, rest, u1, v1, u2, v2
		state, sign = state.step(q), -sign
	}
	*s = state
	return divsteps.Transition{U: sign * int(u0), V: -sign * int(v0), Q: -sign * int(u1), R: sign * int(v1)}
}

// A symbol stands for (-1)^sign times a Jacobi symbol: (b/a) if overA is 1, and (a/b) if it is 0.
// Its denominator is odd. It holds the lowest words of a and b, and only the lowest bit of sign matters.
type symbol struct{ a, b, sign, overA uint }

// step takes (a, b) to (b, a - q·b), and keeps the value. It has no branch, since none could be predicted.
//
// A multiple of the denominator changes nothing in (a/b). For (b/a) there are three cases:
//
//   - b is odd. By reciprocity that is (a/b), negated if both are 3 mod 4.
//   - b is 2 mod 4. It is (b/(a - b)), negated if a is 3 mod 4, as every second a is.
//   - b is a multiple of 4. It depends only on a mod b.
func (s symbol) step(q uint) symbol {
	ifOdd, ifEven := s.a>>1, (q+s.a>>1&1)>>1
	negate := s.overA & (s.b >> 1) & (s.b&ifOdd | ^s.b&ifEven)
	return symbol{s.b, s.a - q*s.b, s.sign ^ negate, s.overA&^s.b ^ 1}
}
