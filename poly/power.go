package poly

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
)

// Pow returns g^n mod f. n may have any length. g^0 is 1, and a negative n takes
// [Modulus.Inverse], whose error is the only one.
//
// It is fastest for g = x, which takes one squaring for each bit of n/Degree.
func (m *Modulus) Pow(g []uint64, n *big.Int) ([]uint64, error) {
	return m.PowContext(context.Background(), g, n, nil)
}

// PowContext is [Modulus.Pow] for powers that take long. It returns ctx.Err()
// soon after ctx is done. If progress is not nil it is called after each step,
// with the number done and their total.
func (m *Modulus) PowContext(ctx context.Context, g []uint64, n *big.Int, progress func(done, total uint64)) ([]uint64, error) {
	bytes := m.powBytes(g, n)
	if len(g) <= recurrenceTerms && n.Sign() > 0 && m.takesLogarithm(g, n) {
		bytes = min(bytes, 72*float64(m.degree)) // It takes no product.
	}
	if err := footprint.Reserve(ctx, bytes); err != nil {
		return nil, err
	}
	w := m.newWorker()
	isX := n.Sign() >= 0 && slices.Equal(trim(g), []uint64{0, 1})
	g, err := w.enter(g), ctx.Err()
	if err == nil && n.Sign() < 0 {
		g, err = w.invert(ctx, g)
		n = new(big.Int).Neg(n)
	}
	if err != nil {
		return nil, err
	}
	if m.order != nil && n.Cmp(m.order) > 0 {
		if n = new(big.Int).Mod(n, m.order); n.Sign() == 0 { // which would make 1 of 0
			n = m.order
		}
	}
	p := power{ctx, m, w, n, progress}
	if isX {
		g, err = p.ofX()
	} else {
		g, err = p.of(g)
	}
	if err != nil {
		return nil, err
	}
	return w.leave(g), nil
}

// powBytes returns the memory that g^n takes, with its garbage, but for a table of windows.
func (m *Modulus) powBytes(g []uint64, n *big.Int) float64 {
	if m.isBinary() { // The result is far longer than anything that is packed.
		return float64(len(g)) + 20*float64(m.degree)
	}
	spectra, products := 4.0, 7.0
	switch {
	case n.Sign() < 0 || m.isSeries && n.BitLen() >= logarithmBits:
		spectra, products = 5, 10
	case n.BitLen() < 2 && (m.isSeries || len(g) <= m.degree): // which takes no product
		spectra, products = 0, 4
	}
	return 12*float64(len(g)) + ntt.Bytes(m.ring.M, 2*m.degree-1, spectra, products)
}

// A power is the work of raising residues to an n ≥ 0.
type power struct {
	ctx      context.Context
	m        *Modulus
	w        worker
	n        *big.Int
	progress func(done, total uint64)
}

// of returns g^n. It may use the memory of g.
func (p power) of(g []uint64) ([]uint64, error) {
	length := p.n.BitLen()
	switch {
	case length == 0:
		return p.w.monomial(0), nil
	case length == 1:
		return g, nil
	case len(g) > 1 && p.m.takesLogarithm(g, p.n):
		return p.m.byLogarithm(p.ctx, g, p.n, p.progress), p.ctx.Err()
	}
	if width := windowWidth(p.n); width > 1 && !p.w.isCheap(g) {
		return p.byWindows(g, width)
	}
	return p.byBits(slices.Clone(g), length-1, func(z []uint64, bit int) []uint64 {
		if z = p.w.square(z, 0); bit == 1 {
			z = p.w.mul(z, z, g)
		}
		return z
	})
}

// ofX returns x^n. The top bits of n give a power below f, which is just written
// down. After that a one bit only puts the square one place higher, before it is reduced.
func (p power) ofX() ([]uint64, error) {
	start, left := 0, p.n.BitLen()
	for ; left > 0 && 2*start+int(p.n.Bit(left-1)) < p.m.degree; left-- {
		start = 2*start + int(p.n.Bit(left-1))
	}
	return p.byBits(p.w.monomial(start), left, p.w.square)
}

// byBits passes z through a step for each of the lowest count bits of n, from the top down.
func (p power) byBits(z []uint64, count int, step func(z []uint64, bit int) []uint64) ([]uint64, error) {
	for i := 1; i <= count && cores.Poll(p.ctx) == nil; i++ {
		if z = step(z, int(p.n.Bit(count-i))); p.progress != nil {
			p.progress(uint64(i), uint64(count))
		}
	}
	return z, p.ctx.Err()
}

// windowWidth returns the width of sliding window that is likely to take the fewest products. It keeps
// the table to 16 polynomials.
func windowWidth(n *big.Int) int {
	best, least := 1, -1
	for _, w := range n.Bits() {
		least += bits.OnesCount(uint(w))
	}
	for width := 3; width <= 5; width++ {
		if products := 1<<(width-1) + n.BitLen()/(width+1); products < least {
			best, least = width, products
		}
	}
	return best
}

// byWindows runs the steps of a sliding window in place, where package binpow would make a new value for each.
func (p power) byWindows(g []uint64, width int) ([]uint64, error) {
	if !p.m.isBinary() {
		if err := footprint.Reserve(p.ctx, ntt.Bytes(p.m.ring.M, 2*p.m.degree-1, 3.5, 4+0.375*float64(int(1)<<width))); err != nil {
			return nil, err
		}
	}
	method := binpow.SlidingWindow{Width: width}
	steps, err := method.Steps(p.n)
	var counts binpow.Counts
	if err == nil && p.progress != nil {
		counts, err = binpow.Count(method, p.n)
	}
	if err != nil {
		return nil, err
	}
	registers, done := make([][]uint64, 1<<width), uint64(0)
	registers[0] = g
	for step := range steps {
		z, x := &registers[step.Z], registers[step.X]
		switch step.Op {
		case binpow.Square:
			*z = p.w.mul(*z, x, x)
		case binpow.Multiply:
			*z = p.w.mul(*z, x, registers[step.Y])
		default:
			*z = append((*z)[:0], x...)
			continue
		}
		if done++; p.progress != nil {
			p.progress(done, counts.Total())
		}
		if err := cores.Poll(p.ctx); err != nil {
			return nil, err
		}
	}
	return registers[0], nil
}
