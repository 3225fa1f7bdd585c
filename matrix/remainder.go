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
	// The length of g is that of the result, or near it, so this is the last chance to refuse it in time.
	z, bits := p.zeros(len(powers)/size), float64(measure(g).bits)
	if total := bits * float64(len(z)) * measure(powers[len(powers)-len(z):]).density; total > 2*maxExactBits {
		return nil, errExactTooLarge
	} else if err := footprint.AdmitMany(p.ctx, total/2, atOnce(len(z))*bits); err != nil {
		return nil, err
	}
	if err := p.product(z, g, powers, shape{1, size, len(z)}); err != nil || p.v != nil {
		return z, err
	}
	return z, p.limit(z, 0)
}

// recurrenceOf returns the c for which x^size is the sum of c[k]·x^(size-k), with k from 1, given the
// powers of x up to that. By Newton's identities, trace(x^k) is k·c[k] plus the sum of c[i]·trace(x^(k-i)).
func recurrenceOf(powers []*big.Int, size int) []*big.Int {
	c, traces := pointers[big.Int](size+1), pointers[big.Int](size+1)
	var sum accumulator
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
	var sum accumulator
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

// maxPairBits is the longest power for powerOfPair, which takes math/big's products and heeds no context.
const maxPairBits = 1 << 14

// powerOfPair is byRemainder for two rows, where any set-up would take longer than the work.
// The remainder is a·t + b, and t² is trace·t - det.
func powerOfPair(p *power[*big.Int]) ([]*big.Int, error) {
	x, n := p.x, uint(p.n.Uint64())
	var numbers [6]big.Int
	a, b, trace, det, s, t := &numbers[0], &numbers[1], &numbers[2], &numbers[3], &numbers[4], &numbers[5]
	z := pointers[big.Int](4)
	norm := measure(x).bits + 1 // no eigenvalue passes 2^norm
	if norm < 30 {
		size := func(i int) int { return int(max(x[i].Int64(), -x[i].Int64())) }
		norm = sumBits(max(size(0)+size(1), size(2)+size(3), 2))
	}
	room := arith.Words(int(n+1)*norm+32) + 2
	makeRoom([]*big.Int{a, b, trace, det, s, t}, room)
	makeRoom(z, room)
	trace.Add(x[0], x[3])
	det.Sub(s.Mul(x[0], x[3]), t.Mul(x[1], x[2]))

	// For t^k, neither a nor b passes k·2^(k·norm). So the first bits of n can be taken mod 2^64.
	i, first, second := p.n.BitLen()-2, int64(1), int64(0)
	for tr, d := trace.Int64(), det.Int64(); i >= 0 && int(n>>i)*norm <= 56; i-- {
		if first, second = first*(tr*first+2*second), second*second-d*first*first; n>>i&1 == 1 {
			first, second = tr*first+second, -d*first
		}
	}
	a.SetInt64(first)
	b.SetInt64(second)
	for ; i >= 0; i-- {
		t.Add(t.Add(t.Mul(trace, a), b), b)
		s.Mul(a, t)
		a, s = s, a
		t.Mul(s, s)
		s.Mul(t, det)
		b.Sub(t.Mul(b, b), s)
		if n>>i&1 == 1 {
			s.Mul(a, det)
			a.Add(t.Mul(a, trace), b)
			b.Neg(s)
		}
	}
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
