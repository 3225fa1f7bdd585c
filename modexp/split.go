package modexp

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/mont"
)

// Koç, "Montgomery reduction with even modulus", 1994.

// A split is a modulus written as odd·2^twos. Montgomery form serves the odd
// part, truncated products serve the other, and the Chinese remainder theorem
// joins the two powers.
type split struct {
	hasOdd bool // whether the odd part is more than 1
	odd    mont.Modulus

	twos       int
	oddInverse []big.Word // 1/odd mod 2^twos, if there are both parts
}

// init splits |m|, keeping its constants in arena.
func (s *split) init(m *big.Int, arena *arith.Arena, w *workspace) {
	s.twos = int(m.TrailingZeroBits())
	s.hasOdd = m.BitLen() > s.twos+1
	if !s.hasOdd {
		return
	}
	if s.twos == 0 {
		s.odd.Init(m, arena, &w.calc)
		return
	}
	s.odd.Init(w.t.Rsh(m, uint(s.twos)), arena, &w.calc)
	n := arith.Words(s.twos)
	s.oddInverse = arena.Take(n)
	arith.InverseLow(s.oddInverse, w.lowWords(s.odd.Value(), n), w.calc.Scratch(arith.ScratchLen(n)))
}

// steps returns how many exponent bits the two powers go through, at most.
func (s *split) steps(exponentBits int) uint64 {
	steps := uint64(min(exponentBits, s.twos))
	if s.hasOdd {
		steps += uint64(exponentBits)
	}
	return steps
}

// raiseSplit sets w.result = w.base^y mod s, for w.base > 0 and y > 0.
func (w *workspace) raiseSplit(y exponent, s *split) error {
	z := &w.result
	if s.hasOdd {
		if err := w.raiseOdd(y, &s.odd); err != nil {
			return err
		}
	}
	if s.twos == 0 {
		return nil
	}

	low, err := w.raiseLow(y, s)
	if err != nil {
		return err
	}
	if !s.hasOdd {
		setLowBits(z, low, s.twos)
		return nil
	}
	// z + odd·((low - z)/odd mod 2^twos) agrees with both, and is below odd·2^twos.
	arith.Sub(low, low, w.lowWords(z, len(low)))
	w.low.Mul(low, low, s.oddInverse)
	setLowBits(&w.base, low, s.twos)
	w.calc.Mul(&w.t, &w.base, s.odd.Value())
	z.Add(z, &w.t)
	return nil
}

// raiseOdd sets w.result = w.base^y mod m.
func (w *workspace) raiseOdd(y exponent, m *mont.Modulus) error {
	if ms := m.Value().Bits(); len(ms) == 1 && w.meter == nil {
		w.result.SetUint64(mont.Exp64(uint64(arith.RemainderWord(w.base.Bits(), ms[0])), y, uint64(ms[0])))
		return nil
	}
	r := &w.ring
	r.Init(m, &w.arena)
	x := w.arena.Take(r.Len())
	r.Enter(x, &w.base, &w.calc)
	if err := w.slide(r, x, y, y.bitLen()); err != nil {
		return err
	}
	r.Leave(&w.result, x)
	return nil
}

// raiseLow returns a number congruent to w.base^y mod 2^s.twos.
//
// The order of an odd base divides 2^twos, so only that many bits of y matter.
// A power of an even base is 0 unless y < twos, and then y has no others.
func (w *workspace) raiseLow(y exponent, s *split) ([]big.Word, error) {
	n := arith.Words(s.twos)
	w.low = lowRing{product: w.arena.Take(n), scratch: w.arena.Take(arith.ScratchLen(n))}
	x := w.lowWords(&w.base, n)
	if zeros := int(w.base.TrailingZeroBits()); zeros > 0 && (len(y) > 1 || y[0] > big.Word((s.twos-1)/zeros)) {
		clear(x)
		return x, nil
	}
	return x, w.slide(&w.low, x, y, min(y.bitLen(), s.twos))
}

// setLowBits sets z = x mod 2^bits, where x has just enough words for them.
func setLowBits(z *big.Int, x []big.Word, bits int) {
	zs := arith.Resize(z, len(x))
	copy(zs, x)
	zs[len(zs)-1] &= ^big.Word(0) >> (len(zs)*arith.WordBits - bits)
	z.SetBits(zs)
}

// A lowRing is the integers mod B^n, for the word base B.
type lowRing struct{ product, scratch []big.Word }

func (r *lowRing) Mul(z, x, y []big.Word) {
	switch len(z) {
	case 1:
		z[0] = x[0] * y[0]
	case 2:
		hi, lo := bits.Mul(uint(x[0]), uint(y[0]))
		z[0], z[1] = big.Word(lo), big.Word(hi)+x[0]*y[1]+x[1]*y[0]
	default:
		arith.MulLow(r.product, x, y, r.scratch)
		copy(z, r.product)
	}
}

func (r *lowRing) Sqr(z, x []big.Word) {
	if len(z) <= 2 {
		r.Mul(z, x, x)
		return
	}
	arith.SqrLow(r.product, x, r.scratch)
	copy(z, r.product)
}

func (r *lowRing) Run(z, table []big.Word, program []mont.Step) { mont.Interpret(r, z, table, program) }
