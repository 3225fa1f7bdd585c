package secret

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/powers"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/mont"
)

// A Power is a base, and an exponent for each modulus. The exponents are below
// 2^Bits, and that bound is public.
type Power struct {
	Base Element
	Exps [][]Word
	Bits int
}

// Raise returns the product of the powers, by fixed windows. Every window costs
// the same squarings, a scan of a whole table, and a product, even for the digit 0.
func (w *Workspace) Raise(list ...Power) Element {
	if len(list) == 1 && len(list[0].Exps) == 1 && w.ring.Len() <= maxBatchedLen && w.progress == nil {
		return w.raiseInBatches(list[0])
	}
	longest := 0
	for _, p := range list {
		longest = max(longest, p.Bits)
	}
	z, width, terms := w.mem.Take(w.ring.Len()), cheapestWidth(longest, w.Words()), make([]powers.Power, len(list))
	for i, p := range list {
		terms[i] = powers.Power{Base: p.Base, Exps: p.Exps, Bits: p.Bits, Table: w.newTable(width)}
	}
	powers.ByFixedWindows(w.ring, z, terms, width, &w.mem, func(done int) bool {
		if done == 0 {
			return !w.cancelled()
		}
		return !w.Stopped(done, longest)
	})
	return z
}

const (
	// maxBatchedLen is the longest element, in words, for which the calls of one window cost over 2% of its products.
	maxBatchedLen = 16
	// batchWindows is how many windows make one program.
	batchWindows = 32
)

// raiseInBatches is Raise for one power in one lane. It takes the factors of many windows from the table
// at once, and then runs all those windows as one program.
func (w *Workspace) raiseInBatches(p Power) Element {
	r, width := w.ring, cheapestWidth(p.Bits, w.Words())
	z, table, proceed := w.One(), w.newTable(width), func(int) bool { return !w.cancelled() }
	if !powers.Fill(r, powers.Power{Base: p.Base, Table: table}, z, 1<<width, &w.mem, proceed) {
		return z
	}
	windows, program := (p.Bits+width-1)/width, ring.Take[[batchWindows * (powers.MaxWidth + 1)]ring.Step](&w.mem)
	most := min(windows, batchWindows)
	for i := range most {
		program[i*(width+1)+width] = ring.MulBy(uint(i)) // and the other steps are squarings
	}
	digits, factors := w.mem.Take(most), w.mem.Take(most*len(z)+r.Stride())
	for left := windows; left > 0 && proceed(0); left -= len(digits) {
		digits = digits[:min(left, most)]
		for i := range digits {
			digits[i] = arith.WordAt(p.Exps[0], (left-1-i)*width) & (1<<width - 1)
		}
		r.SelectEach(factors, table.entries, digits)
		steps := program[:len(digits)*(width+1)]
		if left == windows { // z is still 1
			steps = steps[width:]
		}
		r.Run(z, factors[:len(digits)*len(z)], steps)
	}
	return z
}

// RaiseTwo is Raise for the base 2, and is faster. w must not be under a square.
func (w *Workspace) RaiseTwo(exps [][]Word, bits int) Element {
	z := w.mem.Take(w.ring.Len())
	mont.RaiseTwo(w.ring, z, exps, bits, func() bool { return !w.cancelled() })
	return z
}

// A scanned table is read in full for each entry.
type scanned struct {
	ring    ring.Secret
	entries []Word
}

func (w *Workspace) newTable(width int) *scanned {
	t := ring.Take[scanned](&w.mem)
	t.ring, t.entries = w.ring, w.mem.Take(w.ring.Stride()<<width)
	return t
}

func (t *scanned) Store(entry int, x Element)       { copy(t.entries[entry*t.ring.Stride():], x) }
func (t *scanned) Load(digits *ring.Digits) Element { return t.ring.Select(t.entries, digits) }

// cheapestWidth returns the window for an exponent of length bits, under a modulus of n words.
// Scanning about 24 + 5n entries takes as long as a product.
func cheapestWidth(length, n int) int {
	cost := func(width int) float64 {
		entries := float64(int(1) << width)
		return entries + float64(length)/float64(width)*(1+entries/float64(24+5*n))
	}
	width := 1
	for width < powers.MaxWidth && cost(width+1) < cost(width) {
		width++
	}
	return width
}

// Ladder returns the power by Montgomery's ladder, which needs no table. w must
// have one modulus.
func (w *Workspace) Ladder(p Power) Element {
	low, high := w.One(), w.Copy(p.Base) // x^k and x^(k+1), for the bits k so far
	for i := p.Bits - 1; i >= 0; i-- {
		bit := arith.MaskOf(arith.WordAt(p.Exps[0], i) & 1)
		bit.Swap(low, high)
		w.Mul(high, high, low)
		w.ring.Sqr(low, low)
		bit.Swap(low, high)
	}
	return low
}

// RaisePublic returns x^y for a public y ≥ 1, by the binary method.
func (w *Workspace) RaisePublic(x Element, y uint64) Element {
	z := w.mem.Take(len(x))
	ring.Raise(w.ring, z, x, y)
	return z
}
