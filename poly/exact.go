package poly

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/binpow/binpow/exact"
	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/polynomial"
)

// The limits on an exact power.
const maxExactBits, maxExactTerms = 1 << 31, 1 << 26

// coefficientBytes is the memory of a short coefficient.
const coefficientBytes = 70

var errExactSize = fmt.Errorf("%w: the limit is 2^31 bits in all, and 2^26 coefficients", ErrTooLarge)

// PowExact returns g^n for integer coefficients, of which a nil one is 0. If terms is 0 that is
// the whole power, with no zeros at the top unless it is 0. Otherwise it is the series cut to that many terms.
//
// A negative n gives [ErrNoInverse] unless the result has whole coefficients: g must be ±1, or for a
// series start with ±1. A result of over 2^31 bits or 2^26 coefficients gives [ErrTooLarge], and a negative number of
// terms [ErrArgument]. The context and progress are as for [Modulus.PowContext].
func PowExact(ctx context.Context, g []*big.Int, n *big.Int, terms int, progress func(done, total uint64)) ([]*big.Int, error) {
	if terms < 0 {
		return nil, fmt.Errorf("%w: %d terms", ErrArgument, terms)
	}
	if err := footprint.Reserve(ctx, 24*float64(len(g))); err != nil {
		return nil, err
	}
	places := make([]int, 0, min(len(g), 64)) // of the coefficients that are not 0
	for i, c := range g {
		if c != nil && c.Sign() != 0 {
			places = append(places, i)
		}
	}
	switch {
	case n.Sign() == 0:
		g, places, n = []*big.Int{big.NewInt(1)}, []int{0}, big.NewInt(1)
	case n.Sign() < 0 && (len(places) == 0 || places[0] > 0 || g[0].BitLen() > 1 || terms == 0 && len(places) > 1):
		return nil, ErrNoInverse
	case len(places) == 0:
		g, places, n = nil, []int{0}, big.NewInt(1)
	}
	exponent, _ := n.Float64()
	times := func(degree int) float64 {
		return min(max(exponent, -math.MaxFloat64), math.MaxFloat64) * float64(degree)
	}
	length := float64(terms)
	if terms == 0 {
		length = times(places[len(places)-1]) + 1
	}
	if length > maxExactTerms {
		return nil, errExactSize
	}
	if err := footprint.Reserve(ctx, coefficientBytes*length); err != nil {
		return nil, err
	}
	z := make([]*big.Int, int(length))
	if shift := times(places[0]); shift < length && g != nil {
		p := exactPower{ctx: ctx, g: g, places: places, n: n, progress: progress}
		if err := p.fill(z[int(shift):], terms == 0); err != nil {
			return nil, err
		}
	}
	for i := range z {
		if z[i] == nil {
			z[i] = new(big.Int)
		}
	}
	return z, nil
}

// An exactPower is that of a polynomial that is not 0, divided by its lowest power of x.
type exactPower struct {
	ctx      context.Context
	g        []*big.Int
	places   []int
	n        *big.Int
	progress func(done, total uint64)
}

// fill sets z to the first coefficients of the power. It may leave zeros nil.
func (p exactPower) fill(z []*big.Int, whole bool) error {
	// The mean square of a whole power on the unit circle is at least that of g to the n.
	var size, square big.Int
	for _, i := range p.places {
		if c := p.g[i]; c.BitLen() > 1<<10 { // for which a bound is near enough
			square.Lsh(square.SetInt64(1), 2*uint(c.BitLen()-1))
		} else {
			square.Mul(c, c)
		}
		if size.Add(&size, &square); !whole {
			break
		}
	}
	n, _ := p.n.Float64()
	if size.BitLen() > 1 {
		// A power of t terms has more than n of its own if t > 1, and most are about that long.
		bits := n * float64(size.BitLen()-1) / 2
		total := bits
		if len(p.places) > 1 && whole {
			total *= n / 2
		}
		if err := p.admit(total, bits); err != nil {
			return err
		}
	}
	terms := len(p.places)
	if span := p.places[terms-1] + 1 - p.places[0]; whole && terms > 1 && n > 1 && 2*terms > span {
		// No coefficient is above the sum of those of g to the n. Each cost is about the cycles for one of them.
		width := n*polynomial.Norm(p.dense(span)) + 2.01 // for its sign, and for rounding
		words, all := width/64, width*float64(len(z))
		switch {
		case float64(terms)*(25+1.3*words*max(1, width/n/64))+8*words+100 < words*min(9*math.Log2(all/64), 130):
			return p.byRecurrence(z)
		case all < 1<<17 || n <= 4 && all < 1<<25: // Otherwise the early squares would waste too much room.
			return p.bySubstitution(z, int(width))
		case terms > 16 && all < maxExactBits/4:
			return p.bySquaring(z)
		}
	}
	if terms > 32 && n > 0 {
		return p.bySquaring(z)
	}
	return p.byRecurrence(z)
}

func (p exactPower) admit(bits, longest float64) error {
	if bits > maxExactBits {
		return errExactSize
	}
	return footprint.AdmitMany(p.ctx, bits, longest)
}

func (p exactPower) report(done, total int) error {
	if p.progress != nil {
		p.progress(uint64(done), uint64(total))
	}
	return cores.Poll(p.ctx)
}

// dense returns the first coefficients of the polynomial, at most count. None is nil.
func (p exactPower) dense(count int) []*big.Int {
	g, zero := slices.Clone(p.g[p.places[0]:p.places[len(p.places)-1]+1]), new(big.Int)
	for i, c := range g {
		g[i] = cmp.Or(c, zero)
	}
	return g[:min(len(g), count)]
}

// bySubstitution raises the value of the polynomial at 2^width, whose digits are then the whole power.
func (p exactPower) bySubstitution(z []*big.Int, width int) error {
	if err := footprint.Reserve(p.ctx, ntt.ExactBytes(float64(len(z)), float64(width))); err != nil {
		return err
	}
	power, err := exact.PowContext(p.ctx, nil, ntt.Substitute(p.dense(len(z)), width), p.n, nil)
	if err != nil {
		return err
	}
	ntt.Coefficients(z, power, width)
	return p.report(1, 1)
}

func (p exactPower) bySquaring(z []*big.Int) (err error) {
	g := p.dense(len(z))
	if p.n.BitLen() == 1 {
		for i, c := range g {
			if err := footprint.Reserve(p.ctx, float64(coefficientBytes+c.BitLen()/8)); err != nil {
				return err
			}
			z[i] = new(big.Int).Set(c)
		}
		return nil
	}
	power := g
	multiply := func(by []*big.Int) {
		if err == nil {
			bits := float64(ntt.Longest(power) + ntt.Longest(by))
			if err = errExactSize; float64(min(len(power)+len(by), len(z)))*bits <= maxExactBits {
				err = footprint.Reserve(p.ctx, ntt.ExactBytes(float64(len(power)+len(by)), bits))
			}
		}
		if err == nil {
			power = ntt.MulExact(power, by)
			power = power[:min(len(power), len(z))]
		}
	}
	for bit := p.n.BitLen() - 2; bit >= 0 && err == nil; bit-- {
		if multiply(power); p.n.Bit(bit) == 1 {
			multiply(g)
		}
		if err == nil {
			err = p.report(p.n.BitLen()-1-bit, p.n.BitLen()-1)
		}
	}
	copy(z, power)
	return err
}
