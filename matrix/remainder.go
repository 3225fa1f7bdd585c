package matrix

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/footprint"
)

// In the integers too, x^n is g(x) for the remainder g of t^n by the characteristic polynomial. Only the coefficients
// of g are long, so a square takes size²/2 long products and not size³, and g(x) multiplies them by short numbers.

// remainderWins reports whether that is the quicker way. The entries grow by
// rate bits for each 1 in the exponent, and are as dense as those of z.
func (g growth) remainderWins(z factor, rate float64) bool {
	size, long, short := float64(g.size), rate*float64(g.n.Int64()), rate*float64(g.size)/2
	if long > maxExactBits/2 || size*(short+400) > 4*long+1<<22/(size*size) { // the first powers would outweigh the result
		return false
	}
	like := func(bits float64) factor {
		f := dense(int(bits) + 1)
		f.density = z.density
		return f
	}
	cost := func(x, y factor, s shape) float64 { return 200 + (&intProduct{x, y, s}).plan().cost }
	half := like(long / 2)
	// The last square is about two thirds of all the work on long numbers.
	direct := 1.5*cost(half, half, g.square()) + float64(g.n.BitLen())*10*size*size*size
	squares := size * size * (productCost(half.words, half.words)/2 + productCost(2*half.words, like(short).words))
	evaluation := size*cost(like(short), g.base, g.square()) + cost(dense(int(long)), like(short), shape{1, g.size, len(g.x)})
	return 1.5*squares+float64(g.n.BitLen())*size*(100+30*size)+evaluation < direct
}

func byRemainder(p *power[*big.Int]) ([]*big.Int, error) {
	size, area := p.size, len(p.x)
	p.total = p.done + uint64(size+p.n.BitLen())
	if err := p.reserve(p.ctx, size+2, 0); err != nil {
		return nil, err
	}
	powers := p.zeros((size + 1) * area)
	at := func(i int) []*big.Int { return powers[i*area:][:area] }
	for i := range size {
		powers[i*size+i].SetUint64(1)
	}
	p.entries.assign(at(1), p.x)
	for i := 2; i <= size; i++ {
		if err := p.product(at(i), at(i-1), p.x, p.square()); err != nil {
			return nil, err
		}
	}
	g, err := remainder(p, recurrenceOf(powers, size))
	if err != nil {
		return nil, err
	}
	if powers = powers[:size*area]; p.v != nil {
		columns := p.zeros(area)
		p.entries.mul(&p.worker, columns, powers, p.v, shape{area, size, 1})
		powers = columns
	}
	z := p.zeros(len(powers) / size)
	if err := p.product(z, g, powers, shape{1, size, len(z)}); err != nil || p.v != nil {
		return z, err
	}
	return z, p.limit(z, 0)
}

// recurrenceOf returns the c for which x^size is the sum of c[k]·x^(size-k), with k from 1, given the
// powers of x up to that. By Newton's identities, trace(x^k) is k·c[k] plus the sum of c[i]·trace(x^(k-i)).
func recurrenceOf(powers []*big.Int, size int) []*big.Int {
	c, traces := pointers[big.Int](size+1), pointers[big.Int](size+1)
	sum := accumulators.Get().(*accumulator)
	defer sum.release()
	var divisor big.Int
	for k := 1; k <= size; k++ {
		for i := range size {
			traces[k].Add(traces[k], powers[(k*size+i)*size+i])
		}
		for i := 1; i < k; i++ {
			sum.add(c[i], traces[k-i])
		}
		sum.take(c[k])
		c[k].Quo(c[k].Sub(traces[k], c[k]), divisor.SetInt64(int64(k)))
	}
	return c
}

// remainder returns t^n mod the polynomial of the recurrence c, from its constant term up.
func remainder(p *power[*big.Int], c []*big.Int) ([]*big.Int, error) {
	size := p.size
	g, next := p.zeros(2*size), p.zeros(2*size)
	g[0].SetUint64(1)
	sum := accumulators.Get().(*accumulator)
	defer sum.release()
	one := big.NewInt(1)
	for i := p.n.BitLen() - 1; i >= 0; i-- {
		shift, longest := int(p.n.Bit(i)), measure(g[:size])
		if bits := 2 * float64(longest.bits); bits > shortBits {
			if err := footprint.AdmitMany(p.ctx, 2*float64(size)*bits, atOnce(size)*bits); err != nil {
				return nil, err
			}
		}
		n := arith.Words(2*longest.bits) + 2
		if n <= 64 {
			makeRoom(next, 2*n) // and so for the next square in these too
		}
		squareInto(&p.worker, next, g[:size], shift, productCost(longest.words, longest.words))

		// From the top down, each term of degree size or more passes to those below it.
		for k := 2*size - 2; k >= 0 && p.poll() == nil; k-- {
			sum.add(next[k], one)
			for j := max(size, k+1); j <= min(2*size-1, k+size); j++ {
				sum.add(next[j], c[j-k])
			}
			sum.take(next[k])
		}
		g, next = next, g
		if p.count(); p.poll() != nil {
			return nil, p.poll()
		}
	}
	return g[:size], nil
}

// squareInto sets z, which is twice as long as g, to g²·t^shift. cost is that of one product.
func squareInto(w *worker, z, g []*big.Int, shift int, cost float64) {
	w.each(len(z), cost*float64(len(g)*len(g))/2, func(at int) {
		sum, k := accumulators.Get().(*accumulator), at-shift
		defer sum.release()
		for i := max(0, k-len(g)+1); 2*i < k; i++ {
			sum.add(g[i], g[k-i])
		}
		if sum.double(); k >= 0 && k%2 == 0 {
			sum.add(g[k/2], g[k/2])
		}
		sum.take(z[at])
	})
}
