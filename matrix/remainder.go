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

// maxPairBits is the longest power for powerOfPair, which takes no transforms and heeds no context.
const maxPairBits = 1 << 14

// powerOfPair is byRemainder for two rows, where any set-up would take longer than the work.
// The remainder is a·t + b, and t² is trace·t - det.
func powerOfPair(p *power[*big.Int], base factor) ([]*big.Int, error) {
	scratch := accumulators.Get().(*accumulator)
	defer scratch.release()
	x, n, calc, spare := p.x, uint(p.n.Uint64()), &scratch.calc, &scratch.spare
	a, b, trace, det, s, t := &spare[0], &spare[1], &spare[2], &spare[3], &spare[4], &spare[5]
	i, first, second := p.n.BitLen()-2, int64(1), int64(0)
	if base.bits < 30 {
		x0, x1, x2, x3 := x[0].Int64(), x[1].Int64(), x[2].Int64(), x[3].Int64()
		tr, d := x0+x3, x0*x3-x1*x2
		// No eigenvalue passes 2^norm, so for t^k neither a nor b passes k·2^(k·norm). Words may wrap on the way to them.
		norm := sumBits(int(max(max(x0, -x0)+max(x1, -x1), max(x2, -x2)+max(x3, -x3), 2)))
		for ; i >= 0 && int(n>>i)*norm <= 56; i-- {
			if first, second = first*(tr*first+2*second), second*second-d*first*first; n>>i&1 == 1 {
				first, second = tr*first+second, -d*first
			}
		}
		trace.SetInt64(tr)
		det.SetInt64(d)
	} else {
		trace.Add(x[0], x[3])
		det.Sub(s.Mul(x[0], x[3]), t.Mul(x[1], x[2]))
	}
	a.SetInt64(first)
	b.SetInt64(second)
	for ; i >= 0; i-- {
		// 2ab is (a + b)² - a² - b².
		calc.Mul(s, a, a)
		calc.Mul(t, b, b)
		calc.Mul(a, b.Add(a, b), b)
		a.Add(a.Sub(a.Sub(a, s), t), b.Mul(s, trace))
		b.Sub(t, b.Mul(s, det))
		if n>>i&1 == 1 {
			s.Mul(a, det)
			a.Add(t.Mul(a, trace), b)
			b.Neg(s)
		}
	}
	z := pointers[big.Int](4)
	makeRoom(z, max(len(a.Bits())+arith.Words(base.bits), len(b.Bits()))+1)
	for at, entry := range z {
		if entry.Mul(a, x[at]); at%3 == 0 {
			entry.Add(entry, b)
		}
	}
	if p.total = 1; p.v != nil {
		column := p.zeros(2)
		return column, p.product(column, z, p.v, shape{2, 2, 1})
	}
	p.count()
	return z, p.poll()
}
