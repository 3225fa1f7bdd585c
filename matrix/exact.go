package matrix

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/binpow/binpow/internal/footprint"
)

const maxExactBits = 1 << 31

type exact struct{ integers }

// errLong stops the squarings of a power that its characteristic polynomial would find sooner.
var errLong = errors.New("matrix: the power is long")

// run starts on squarings in any case, since the first few tell how long the result will be.
func (exact) run(p *power[*big.Int]) ([]*big.Int, error) {
	g := growth{p, measure(p.x)}
	if p.size == 2 && g.bound() <= maxPairBits {
		return powerOfPair(p)
	}
	p.limit = g.limit
	z, err := p.byProducts()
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
// It returns errLong only once those bounds are close, so that the result has been admitted at about its length.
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
		return errExactTooLarge
	}
	if doublings == 0 { // z is in memory already
		return footprint.Ask(g.ctx, total, 0)
	}
	if err := footprint.AdmitMany(g.ctx, total*scale, atOnce(len(z))*scale*bits); err != nil {
		return err
	}
	if mayBeLong && least >= 0.75*bits && g.n.IsInt64() && g.remainderWins(now, bits/float64(g.n.Int64()>>doublings)) {
		return errLong
	}
	return nil
}

var errExactTooLarge = fmt.Errorf("%w: its entries would pass the limit of 2^31 bits in all", ErrTooLarge)
