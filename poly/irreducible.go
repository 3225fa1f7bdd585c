package poly

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/footprint"
)

// Gao and Panario, "Tests and constructions of irreducible polynomials over finite fields", 1997.
// Brent and Kung, "Fast algorithms for manipulating formal power series", 1978.

// An irreducibility is a test of f, of degree d, mod a prime p.
//
// Write X(i) for x^(p^i). The factors of X(i) - x are the irreducible polynomials whose degree divides i, once each.
// Most f have a factor of low degree, which the first few i find, as in Ben-Or's test. Past those it is Rabin's: f is
// irreducible if it divides X(d) - x, and is coprime to X(d/q) - x for each prime q that divides d.
type irreducibility struct {
	power // to the p

	sieved    int // the last of the first few i
	babySteps int // of a composition, or 0 if powers to the p reach X(d) sooner

	report      func(done, total uint64)
	done, total uint64
}

// maxComposerWords bounds the table of a composition.
const maxComposerWords = 1 << 22

func newIrreducibility(ctx context.Context, m *Modulus, p *big.Int, progress func(done, total uint64)) *irreducibility {
	t := &irreducibility{power: power{ctx, m, m.newWorker(), p, nil}, report: progress}

	// The costs are in products. A round has a table and about two compositions, and the dot products in one are about d/100.
	d, rounds := float64(m.degree), bits.Len(uint(m.degree))
	each := float64(p.BitLen() + bits.OnesCount64(m.ring.M) - 2)
	baby := math.Ceil(min(math.Sqrt(2*d), maxComposerWords/d))
	cost, composing := d*each, float64(rounds)*(baby+2*(d/baby+d/100))
	if !m.isBinary() && composing < cost {
		cost, t.babySteps = composing, int(baby)
	}
	// About one f in i has no factor up to the degree i, so this many balance the two parts.
	t.sieved = min(int(math.Sqrt(cost/(each+3)))+1, m.degree/2)

	switch {
	case t.sieved == m.degree/2:
		t.total = uint64(t.sieved)
	case t.babySteps > 0:
		t.total = uint64(t.sieved + rounds)
	default:
		t.total = uint64(m.degree)
	}
	return t
}

// advance notes a step, and returns an error if it is time to stop.
func (t *irreducibility) advance() error {
	if t.done++; t.report != nil {
		t.report(t.done, t.total)
	}
	return cores.Poll(t.ctx)
}

// test returns ErrReducible, or nil if f is irreducible.
func (t *irreducibility) test() error {
	d := t.m.degree
	if d == 1 {
		return nil
	}
	first, err := t.ofX()
	if err != nil {
		return err
	}
	last, err := t.sieve(slices.Clone(first))
	if err != nil || t.sieved == d/2 {
		return err
	}

	indices := []int{d}
	for q, rest := 2, d; rest > 1 && d/q > t.sieved; q++ {
		if rest%q == 0 {
			indices = append(indices, d/q)
		}
		for rest%q == 0 {
			rest /= q
		}
	}
	slices.Reverse(indices)
	var images [][]uint64
	if t.babySteps > 0 {
		images, err = t.byComposing(first, indices)
	} else {
		images, err = t.byPowering(last, indices)
	}
	if err != nil {
		return err
	}
	for i, index := range indices[:len(indices)-1] {
		if err := t.checkCoprime(t.w.enter(t.lessX(images[i])), index); err != nil {
			return err
		}
	}
	if len(t.lessX(images[len(images)-1])) > 0 {
		return factorUpTo(d / 2)
	}
	return nil
}

func factorUpTo(degree int) error {
	return fmt.Errorf("%w: it has a factor of degree at most %d", ErrReducible, degree)
}

// lessX returns the trimmed coefficients of h - x.
func (t *irreducibility) lessX(h []uint64) []uint64 {
	z := t.w.leave(slices.Clone(h))
	z[1] = t.m.ring.Sub(z[1], 1)
	return trim(z)
}

// checkCoprime returns ErrReducible if f shares a factor with h, which has none of more than the given degree.
func (t *irreducibility) checkCoprime(h []uint64, degree int) error {
	_, err := t.w.invert(t.ctx, slices.Clone(h))
	if errors.Is(err, ErrNoInverse) {
		return factorUpTo(degree)
	}
	return err
}

// next returns h^p, in the memory of h.
func (t *irreducibility) next(h []uint64) ([]uint64, error) {
	if t.m.isBinary() {
		return t.w.square(h, 0), nil
	}
	return t.of(h)
}

// sieve takes X(1) to X(sieved), and looks for factors on the way. A gcd costs many
// products, so the X(i) - x are multiplied together, and looked at only when i has quadrupled.
func (t *irreducibility) sieve(h []uint64) (_ []uint64, err error) {
	all := t.w.monomial(0)
	for i, due := 1, 1; ; i++ {
		all = t.w.mul(all, all, t.w.enter(t.lessX(h)))
		if i == due || i == t.sieved {
			err, due = t.checkCoprime(all, i), 4*due
		}
		if err == nil {
			err = t.advance()
		}
		if err != nil || i == t.sieved {
			return h, err
		}
		if h, err = t.next(h); err != nil {
			return nil, err
		}
	}
}

// byPowering returns X(i) for each of the rising indices, given X(sieved).
func (t *irreducibility) byPowering(h []uint64, indices []int) (images [][]uint64, err error) {
	i := t.sieved
	for _, index := range indices {
		for ; i < index && err == nil; i++ {
			if h, err = t.next(h); err == nil {
				err = t.advance()
			}
		}
		images = append(images, slices.Clone(h))
	}
	return images, err
}

// byComposing is byPowering given X(1). X(i + j) is X(i) at X(j), so round k has X(2^k), and adds it to each index with that bit.
func (t *irreducibility) byComposing(h []uint64, indices []int) (images [][]uint64, err error) {
	d := t.m.degree
	if err := footprint.Reserve(t.ctx, 12*float64(d*t.babySteps)); err != nil {
		return nil, err
	}
	c := composer{ctx: t.ctx, w: &wordWorker{m: t.m}, steps: t.babySteps, table: make([]uint64, d*t.babySteps)}
	images = make([][]uint64, len(indices))
	for bit := 1; bit <= d && err == nil; bit *= 2 {
		c.set(h)
		for i, index := range indices {
			if index&bit != 0 && index&(bit-1) == 0 {
				images[i] = h
			} else if index&bit != 0 {
				images[i] = c.at(images[i])
			}
		}
		if 2*bit <= d {
			h = c.at(h)
		}
		err = t.advance()
	}
	return images, err
}

// A composer evaluates polynomials at one residue h, by baby steps and giant steps. It
// stops short once the context is done.
type composer struct {
	ctx   context.Context
	w     *wordWorker
	steps int
	table []uint64 // row j has coefficient j of each of h^0 … h^(steps-1)
	giant []uint64 // h^steps
}

func (c *composer) set(h []uint64) {
	clear(c.table)
	c.giant = append(c.giant[:0], 1)
	for i := 0; i < c.steps && cores.Poll(c.ctx) == nil; i++ {
		for j, coefficient := range c.giant {
			c.table[j*c.steps+i] = coefficient
		}
		c.giant = c.w.mul(c.giant, c.giant, h)
	}
}

// at returns g(h), in new memory.
func (c *composer) at(g []uint64) (z []uint64) {
	r := c.w.m.ring
	for from := len(g) / c.steps * c.steps; from >= 0 && cores.Poll(c.ctx) == nil; from -= c.steps {
		z = c.w.leave(c.w.mul(z, z, c.giant))
		block := low(g[from:], c.steps)
		for j := range z {
			z[j] = r.Add(z[j], r.Dot(block, c.table[j*c.steps:]))
		}
		z = trim(z)
	}
	return z
}
