package poly

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/gf2"
	"github.com/binpow/binpow/internal/ntt"
)

// A Modulus is the polynomials mod f, with coefficients mod m. It is a
// [binpow.Monoid], a [binpow.Squarer] and a [binpow.Inverter], though its own Pow
// is faster than the generic one. Its value never changes, and it is safe for concurrent use.
//
// The methods of a Modulus that did not come from this package panic.
type Modulus struct {
	ring     *ring
	degree   int      // d, that of f
	isSeries bool     // whether f is x^d, where to reduce is to cut
	order    *big.Int // that of the group of units, if the ring is known to be a field
	monic    []uint64 // f over its leading coefficient, packed if m is 2; a series has no need of it

	idle atomic.Pointer[worker] // see borrow

	bits *gf2.Modulus // set if m is 2, unless NewSeries made it. Nothing below is set then.

	// A sparse f, as a series is, has the terms of its tail. Any other has the constants of Barrett's method.
	isSparse bool
	terms    []term

	// A product is by the schoolbook method if an operand is shorter than threshold.
	// If that can be reached, either packing or full is set. Each way has its own form of the constants.
	threshold int

	shortQuotient ntt.Factor // x^(2d-1) div f
	shortDivisor  ntt.Factor // minus the tail of f

	packing        *ntt.Packing
	packedQuotient []arith.Word // x^(2d-1) div f
	packedDivisor  []arith.Word // the tail of f

	full     *ntt.Plan    // for products of 2d-1 coefficients
	cyclic   *ntt.Plan    // for products mod x^N - 1, where N ≥ d
	quotient ntt.Spectrum // of x^(2d-1) div f, in full
	divisor  ntt.Spectrum // of f, in cyclic
}

// NewModulus returns the polynomials mod f over the integers mod m, which need
// not be prime. The leading coefficient of f is the last that is not 0 mod m.
// The errors are [ErrZeroModulus] and [ErrLeadingCoefficient].
func NewModulus(m uint64, f []uint64) (*Modulus, error) {
	switch m {
	case 0:
		return nil, ErrZeroModulus
	case 1: // Every result is 0, so only its length is in question.
		return NewSeries(1, max(len(trim(f))-1, 0))
	}
	r := newRing(m)
	if m == 2 {
		f = gf2.Pack(f)
	} else {
		f = r.residues(f)
	}
	if len(f) == 0 {
		return nil, fmt.Errorf("%w: the polynomial is 0 mod %d", ErrLeadingCoefficient, m)
	} else if m == 2 {
		return newBinary(r, f), nil
	}
	d := len(f) - 1
	c, ok := r.unit(f[d])
	if !ok {
		return nil, fmt.Errorf("%w: %d shares a factor with %d", ErrLeadingCoefficient, f[d], m)
	}
	if c != 1 {
		f = r.scale(f, c)
	}
	mod := newSeries(r, d)
	if len(trim(f[:d])) > 0 {
		mod.prepare(f)
	}
	return mod, nil
}

// NewSeries returns the power series mod m that are cut at x^k, and so have k
// terms. It is [NewModulus] for f = x^k.
func NewSeries(m uint64, k int) (*Modulus, error) {
	switch {
	case m == 0:
		return nil, ErrZeroModulus
	case k < 0:
		return nil, fmt.Errorf("%w: %d terms", ErrArgument, k)
	case k > math.MaxInt/64:
		return nil, fmt.Errorf("%w: %d terms cannot be held in memory", ErrTooLarge, k)
	case m == 2:
		return &Modulus{ring: newRing(m), degree: k, isSeries: true}, nil
	}
	return newSeries(newRing(m), k), nil
}

func (m *Modulus) isBinary() bool { return m.ring.M == 2 }

// newBinary returns the Modulus mod 2 for a packed f.
func newBinary(r *ring, f []uint64) *Modulus {
	last := len(f) - 1
	isSeries := len(trim(f[:last])) == 0 && bits.OnesCount64(f[last]) == 1
	return &Modulus{ring: r, degree: gf2.Len(f) - 1, isSeries: isSeries, monic: f, bits: gf2.NewModulus(f)}
}

func newSeries(r *ring, k int) *Modulus {
	m := &Modulus{ring: r, degree: k, isSeries: true, isSparse: true, threshold: k + 1}
	if p, ok := ntt.NewPacking(r.M, k); ok && p.BeatsPlan(k) {
		packing := p
		m.packing, m.threshold = &packing, p.Threshold()
	} else if threshold := ntt.Threshold(r.M); k >= threshold {
		m.full, m.threshold = ntt.NewPlan(r.M, 2*k-1), min(threshold, 3*k/4)
	}
	return m
}

// prepare computes all that a division by the monic f needs.
func (m *Modulus) prepare(f []uint64) {
	r, d := m.ring, m.degree
	m.monic, m.isSeries = f, false
	if m.terms, m.isSparse = sparseTerms(r.M, f); m.isSparse {
		return
	}
	memory := make([]uint64, 3*d+4*ntt.Margin)
	spare, rooms := memory[:d], memory[d:]
	for i := range spare {
		spare[i] = f[d-i]
	}
	quotient := r.reciprocal(spare, 1, d)
	slices.Reverse(quotient)
	for i, c := range f[:d] {
		spare[i] = r.Sub(0, c)
	}
	m.shortQuotient, m.shortDivisor = r.Prepare(rooms, quotient), r.Prepare(rooms[len(rooms)/2:], spare)
	if m.threshold > d {
		return
	}
	if p := m.packing; p != nil {
		m.packedQuotient = p.Pack(make([]arith.Word, p.Words(d)), quotient)
		m.packedDivisor = p.Pack(make([]arith.Word, p.Words(d)), f[:d])
		return
	}
	m.quotient = m.full.NewSpectrum()
	m.full.Forward(m.quotient, quotient)

	m.cyclic = ntt.NewCyclicPlan(r.M, d)
	m.divisor = m.cyclic.NewSpectrum()
	n := m.cyclic.Len()
	m.cyclic.Forward(m.divisor, r.sum(low(f, n), high(f, n)))
}

// Degree returns the degree of f, which is the length of every result.
func (m *Modulus) Degree() int { return m.degree }

// One returns the polynomial 1.
func (m *Modulus) One() []uint64 { return padded([]uint64{m.ring.Word(1)}, m.degree) }

// Mul returns g·h mod f.
func (m *Modulus) Mul(g, h []uint64) []uint64 {
	borrowed := m.borrow()
	defer m.giveBack(borrowed)
	w := *borrowed
	g = w.enter(g)
	return w.leave(w.mul(g, g, w.enter(h)))
}

// Square returns g·g mod f.
func (m *Modulus) Square(g []uint64) []uint64 {
	borrowed := m.borrow()
	defer m.giveBack(borrowed)
	w := *borrowed
	return w.leave(w.square(w.enter(g), 0))
}
