package modexp

import (
	"math/big"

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

// init splits |m| for about so many products, keeping its constants in arena.
func (s *split) init(m *big.Int, products int, arena *arith.Arena, w *workspace) {
	s.twos = int(m.TrailingZeroBits())
	s.hasOdd = m.BitLen() > s.twos+1
	if !s.hasOdd {
		return
	}
	if s.twos == 0 {
		s.odd.Init(m, products, arena, &w.calc)
		return
	}
	s.odd.Init(w.t.Rsh(m, uint(s.twos)), products, arena, &w.calc)
	n := arith.Words(s.twos)
	s.oddInverse = arena.Take(n)
	arith.InverseLow(s.oddInverse, w.lowWords(s.odd.Value(), n), w.calc.Scratch(arith.ScratchLen(n)))
}

// steps returns how many exponent bits the two powers go through, at most.
func (s *split) steps(exponentBits uint64) uint64 {
	steps := min(exponentBits, uint64(s.twos))
	if s.hasOdd {
		steps = max(steps+exponentBits, exponentBits)
	}
	return steps
}

// count returns the number of parts that s has.
func (s *split) count() (n uint64) {
	if s.hasOdd {
		n++
	}
	return n + uint64(min(s.twos, 1))
}

// elementWords returns the length of an element of each part, together.
func (s *split) elementWords() int {
	if s.hasOdd {
		return s.odd.Len() + arith.Words(s.twos)
	}
	return arith.Words(s.twos)
}

// raiseSplit sets w.result = w.base^y mod s, for w.base > 0 and y > 0.
func (w *workspace) raiseSplit(y exponent, s *split) error {
	if s.hasOdd {
		if err := w.raiseOdd(y, &s.odd); err != nil {
			return err
		}
	}
	if s.twos == 0 {
		return nil
	}
	low, err := w.raiseLow(y, s)
	if err == nil {
		w.join(&w.result, low, s)
	}
	return err
}

// The parts of a split.
const (
	oddPart = iota
	lowPart
	parts
)

// eachPart calls compute with the ring of each part that s has.
func (w *workspace) eachPart(s *split, compute func(r ring, part int) error) error {
	if s.hasOdd {
		w.ring.Init(&s.odd, &w.arena)
		if err := compute(&w.ring, oddPart); err != nil {
			return err
		}
	}
	if s.twos == 0 {
		return nil
	}
	w.low.init(s.twos, &w.arena)
	return compute(&w.low, lowPart)
}

// leave takes x, an element of one part, into z. Once it has been called for
// each part in turn, z is the residue mod s.
func (w *workspace) leave(z *big.Int, x []big.Word, s *split, part int) {
	if part == oddPart {
		w.ring.Leave(z, x, &w.calc)
	} else {
		w.join(z, x, s)
	}
}

// join turns z, a residue mod the odd part, into the residue mod s that also
// agrees with low, an element of w.low. It destroys low and w.base.
func (w *workspace) join(z *big.Int, low []big.Word, s *split) {
	if !s.hasOdd {
		w.low.Leave(z, low)
		return
	}
	// z + odd·((low - z)/odd mod 2^twos) agrees with both, and is below odd·2^twos.
	arith.Sub(low, low, w.lowWords(z, len(low)))
	w.low.Mul(low, low, s.oddInverse)
	w.low.Leave(&w.base, low)
	w.calc.Mul(&w.t, &w.base, s.odd.Value())
	z.Add(z, &w.t)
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
	r.Leave(&w.result, x, &w.calc)
	return nil
}

// raiseLow returns a number congruent to w.base^y mod 2^s.twos.
//
// The order of an odd base divides 2^twos, so only that many bits of y matter.
// A power of an even base is 0 unless y < twos, and then y has no others.
func (w *workspace) raiseLow(y exponent, s *split) ([]big.Word, error) {
	w.low.init(s.twos, &w.arena)
	x := w.lowWords(&w.base, w.low.Len())
	if zeros := int(w.base.TrailingZeroBits()); zeros > 0 && (len(y) > 1 || y[0] > big.Word((s.twos-1)/zeros)) {
		clear(x)
		return x, nil
	}
	bits := min(y.bitLen(), s.twos)
	if len(x) <= arith.MaxWrappingWords {
		arith.WrappingPower(x, y, bits)
		return x, w.meter.advance(bits, 0)
	}
	return x, w.slide(&w.low, x, y, bits)
}
