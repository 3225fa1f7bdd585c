package secret

import (
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/mont"
)

// A Power is a base, and an exponent for each modulus. The exponents are below
// 2^Bits, and that bound is public.
type Power struct {
	Base Element
	Exps [][]Word
	Bits int
}

// digits returns the width bits of each exponent from the given position up.
func (p Power) digits(position, width int) (d mont.Digits) {
	for member, y := range p.Exps {
		d[member] = arith.WordAt(y, position) & (1<<width - 1)
	}
	return d
}

// Raise returns the product of the powers, by fixed windows. Every window costs
// the same squarings, a scan of a whole table, and a product, even for the digit 0.
func (w *Workspace) Raise(powers ...Power) Element {
	longest := 0
	for _, p := range powers {
		longest = max(longest, p.Bits)
	}
	z := w.One()
	if longest == 0 {
		return z
	}
	width := w.width(longest)
	tables := make([][]Word, len(powers))
	for i, p := range powers {
		tables[i] = w.firstPowers(p.Base, 1<<width)
	}

	factor, started, digits := w.Element(), false, new(mont.Digits)
	defer clear(digits[:])
	for position := (longest - 1) / width * width; position >= 0; position -= width {
		if started {
			w.team.SqrTimes(z, width)
		}
		for i, p := range powers {
			switch *digits = p.digits(position, width); {
			case position >= p.Bits:
			case started:
				w.team.Select(factor, tables[i], digits)
				w.Mul(z, z, factor)
			default:
				w.team.Select(z, tables[i], digits)
				started = true
			}
		}
		if w.Stopped(longest-position, longest) {
			break
		}
	}
	return z
}

// width returns the cheapest window for an exponent of so many bits. Scanning
// about 6n entries takes as long as a product of n words.
func (w *Workspace) width(length int) int {
	const maxWidth = 6
	cost := func(width int) float64 {
		entries := float64(int(1) << width)
		return entries + float64(length)/float64(width)*(1+entries/float64(6*w.Words()))
	}
	width := 1
	for width < maxWidth && cost(width+1) < cost(width) {
		width++
	}
	return width
}

// firstPowers returns x^0 to x^(count-1), end to end, for count ≥ 2.
func (w *Workspace) firstPowers(x Element, count int) []Word {
	n := len(x)
	table := w.Number(w.one, count*n)
	power := func(i int) Element { return table[i*n:][:n] }
	copy(power(1), x)
	for i := 2; i < count && !w.cancelled(); i++ {
		if i%2 == 0 {
			w.Sqr(power(i), power(i/2))
		} else {
			w.Mul(power(i), power(i-1), x)
		}
	}
	return table
}

// Stopped reports progress, and whether the context is done.
func (w *Workspace) Stopped(done, total int) bool {
	if w.progress != nil {
		w.progress(uint64(done), uint64(total))
	}
	return w.cancelled()
}

func (w *Workspace) cancelled() bool { return w.ctx != nil && cores.Poll(w.ctx) != nil }

// Ladder returns the power by Montgomery's ladder, which needs no table. w must
// have one modulus.
func (w *Workspace) Ladder(p Power) Element {
	low, high := w.One(), w.Copy(p.Base) // x^k and x^(k+1), for the bits k so far
	for i := p.Bits - 1; i >= 0; i-- {
		bit := arith.MaskOf(arith.WordAt(p.Exps[0], i) & 1)
		bit.Swap(low, high)
		w.Mul(high, high, low)
		w.Sqr(low, low)
		bit.Swap(low, high)
	}
	return low
}

// RaisePublic returns x^y for a public y ≥ 1, by the binary method.
func (w *Workspace) RaisePublic(x Element, y uint64) Element {
	z := w.Copy(x)
	for i := bits.Len64(y) - 2; i >= 0; i-- {
		w.Sqr(z, z)
		if y>>i&1 == 1 {
			w.Mul(z, z, x)
		}
	}
	return z
}
