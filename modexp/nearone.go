package modexp

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
)

// powerOfOdd returns x^(y mod 2^length) mod 2^twos, for an odd x that is as long as that modulus.
//
// Each squaring of an odd number puts another zero above its lowest bit, so x^(2^s) is 1 + e
// for a multiple e of 2^(s+2). The binomial series of a power of 1 + e then ends after
// twos/(s+2) terms. So only s bits of y need windows, and all takes about 3√twos products.
func (w *workspace) powerOfOdd(x []big.Word, y exponent, length, twos int) ([]big.Word, error) {
	r, n := ring.PreparePowerOfTwo(twos, &w.mem).Ring(&w.mem), len(x)
	s := int(math.Sqrt(float64(twos)))
	if length < 4*s {
		return w.slide(r, x, y, length)
	}
	z, err := w.slide(r, x, y, s)
	if err != nil {
		return nil, err
	}
	e, high := w.mem.Number(x, n), w.mem.Take(n)
	if err = w.square(r, e, uint64(s)); err != nil {
		return nil, err
	}
	e[0]--
	for i := range high {
		high[i] = arith.WordAt(y, s+i*arith.WordBits) // the bits from length up make no difference
	}
	if err = w.timesBinomial(r, z, e, high, twos/(s+2)); err != nil {
		return nil, err
	}
	return r.Leave(z)[0], w.meter.advance(length-2*s, 0)
}

// timesBinomial multiplies z by the terms of (1 + e)^y up to that of e^last.
//
// Term j is the one before, times (y - j + 1)·e/j. The power of two in j divides that
// exactly. The top bits of the quotient are unknown, but from the second term on they
// meet a multiple of e, and vanish. The odd parts of each j gather in one denominator.
func (w *workspace) timesBinomial(r ring.Ring, z, e, y ring.Element, last int) error {
	n := len(z)
	term, factor, quotient := w.mem.Number(z, n), y, w.mem.Take(n)
	denominator := w.mem.Number(one.Bits(), n)
	r.Mul(factor, y, e)
	for j := 1; j <= last; j++ {
		twos := bits.TrailingZeros(uint(j))
		for i := range quotient {
			quotient[i] = arith.WordAt(factor, twos+i*arith.WordBits)
		}
		r.Mul(term, term, quotient)
		r.Sub(factor, factor, e)
		if odd := big.Word(j >> twos); odd > 1 {
			arith.AddMul(z, z, odd-1)
			arith.AddMul(denominator, denominator, odd-1)
		}
		arith.Add(z, z, term)
		if err := w.meter.advance(0, productCost(n)); err != nil {
			return err
		}
	}
	arith.InverseLow(quotient, denominator, w.mem.Calc.Scratch(arith.ScratchLen(n)))
	r.Mul(z, z, quotient)
	return nil
}
