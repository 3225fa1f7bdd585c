package matrix

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/footprint"
)

const maxExactBits = 1 << 31

type exact struct{ integers }

// errLong stops the squarings of a power that its characteristic polynomial would find sooner.
var errLong = errors.New("matrix: the power is long")

// run starts on squarings in any case, since the first few tell how long the result will be.
func (exact) run(p *power[*big.Int]) ([]*big.Int, error) {
	g := growth{p, measure(p.x)}
	if p.v != nil && p.squarings() == 0 {
		return p.onVector(g.shortSquarings())
	}
	p.limit = g.limit
	var z []*big.Int
	var err error
	if p.v == nil && p.n.BitLen() > 1 && 2*g.base.bits < exactBits && doubleCost() < 1 {
		z, err = g.fromDoubles()
	} else {
		z, err = p.byProducts()
	}
	if errors.Is(err, errLong) {
		return byRemainder(p)
	}
	return z, err
}

// A growth watches the entries of a power of integers.
type growth struct {
	*power[*big.Int]
	base factor
}

// shortSquarings returns how many squarings of a dense x pay before it is applied to a column a few times.
// While its entries stay within a word, a square is applied as quickly as x is.
func (g growth) shortSquarings() (squarings int) {
	for bits := g.base.bits; g.base.density > 0.25; squarings++ {
		square, column := intProduct{dense(bits), dense(bits), g.square()}, intProduct{dense(bits), dense(128), shape{g.size, g.size, 1}}
		saved := float64(g.n.Uint64() >> (squarings + 1))
		if bits = square.bits(); bits > 60 || 2*square.plan().cost > saved*column.plan().cost {
			break
		}
	}
	return squarings
}

// fromDoubles is byBits, which it starts in doubles and keeps there while they are exact.
func (g growth) fromDoubles() ([]*big.Int, error) {
	next, area := g.startBinary(), len(g.x)
	if err := footprint.Reserve(g.ctx, 1.5*(3*8+56)*float64(area)); err != nil {
		return nil, err
	}
	buffer := borrow(3 * area)
	defer buffer.release()
	x, blocks := buffer.doubles[:area], [2][]float64{buffer.doubles[area:][:area], buffer.doubles[2*area:]}
	for i, entry := range g.x {
		x[i] = float64(entry.Int64())
	}
	z, xMost := x, largest(x)
	for zMost := xMost; next.bit >= 0; next.advance() {
		y, yMost := z, zMost
		if next.byX {
			y, yMost = x, xMost
		}
		if zMost*yMost*float64(g.size) > 1<<exactBits-16 { // which leaves room for its two roundings
			break
		}
		floats{}.mul(&g.worker, blocks[g.done%2], z, y, g.square())
		z = blocks[g.done%2]
		zMost = largest(z)
		if g.count(); g.poll() != nil {
			return nil, g.poll()
		}
	}
	start := g.zeros(area)
	makeRoom(start, 64/arith.WordBits)
	for i, entry := range z {
		start[i].SetInt64(int64(entry))
	}
	return g.byBits(next, start)
}

// largest returns the greatest size of an entry of x, which has no NaN.
func largest(x []float64) float64 {
	var most uint64
	for _, entry := range x {
		most = max(most, math.Float64bits(entry)<<1)
	}
	return math.Float64frombits(most >> 1)
}

// bound returns a length that no entry of x^n passes.
func (g growth) bound() float64 {
	if !g.n.IsInt64() {
		return math.Inf(1)
	}
	return float64(g.n.Int64()) * float64(g.base.bits+sumBits(g.size))
}

// limit refuses a power that must grow too large. The norm of x is no guide, since
// the powers of many large matrices stay small. What counts is the largest
// eigenvalue ρ, and each z = x^k gives two lower bounds on ρ^k. One is the trace
// over the size. The other is the largest entry over (k·size·‖x‖)^size, which by
// Schur's form is the most that the rest of x can contribute.
//
// It returns errLong only once the result is known to be short, or has been admitted at nearly its length.
func (g growth) limit(z []*big.Int, doublings int) error {
	mayBeLong := doublings > 1 && g.n.BitLen() > sumBits(g.size)+2
	if !mayBeLong && g.bound()*float64(len(z)) <= shortBits {
		return nil
	}
	var trace big.Int
	for i := range g.size {
		trace.Add(&trace, z[i*g.size+i])
	}
	now, logSize, logK := measure(z), math.Log2(float64(g.size)), float64(g.n.BitLen()-doublings)
	bits := float64(now.bits)
	least := max(float64(trace.BitLen()-1)-logSize, bits-1-float64(g.size)*(logK+2*logSize+float64(g.base.bits)+1))

	// The entries grow in about the proportions that they have now.
	var total float64
	for _, entry := range z {
		total += float64(entry.BitLen())
	}
	scale := 1.0
	if least > 0 {
		scale = max(math.Ldexp(least/bits, min(doublings, 200)), 1)
	}
	if total*scale > maxExactBits {
		return fmt.Errorf("%w: its entries would pass the limit of 2^31 bits in all", ErrTooLarge)
	}
	if doublings == 0 { // z is in memory already
		return footprint.Ask(g.ctx, total, 0)
	}
	if err := footprint.AdmitMany(g.ctx, total*scale, atOnce(len(z))*scale*bits); err != nil {
		return err
	}
	// Every coefficient of the remainder is as long as the longest entry, so most entries must be.
	if !mayBeLong || !g.n.IsInt64() || least < bits/2 || total < bits/2*now.density*float64(len(z)) {
		return nil
	}
	k := float64(g.n.Int64() >> doublings) // or 1 more than the exponent of z
	most := total * (bits + logSize) / bits * float64(g.n.Int64()) / max(k-1, 1)
	if most <= min(max(shortBits, 1.2*total*scale), maxExactBits) && g.remainderWins(now, bits/k) {
		return errLong
	}
	return nil
}
