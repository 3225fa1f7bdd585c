package interval

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/footprint"
)

// ErrUnsettled reports an entry of a power whose digits could not be made certain.
var ErrUnsettled = errors.New("interval: the digits of an entry cannot be settled")

// A MatrixPower is X^N, or X^N·V if V is not nil. X has Size ≥ 1 rows of that length,
// end to end, V has Size entries, and no number is nil. N may have either sign.
type MatrixPower struct {
	X    []*big.Rat
	Size int
	N    *big.Int
	V    []*big.Rat
}

// An ExactPower returns the entries of p in full, row after row. It must refuse a power that is too
// large before it does much work, and tell [footprint.AdmitMany] of the rest, as matrix.Rational does.
type ExactPower func(ctx context.Context, p MatrixPower) ([]*big.Rat, error)

// A Cost is an estimate of what one try takes: its memory, and its time on one core.
type Cost struct{ Bytes, Seconds float64 }

// tries is how many numbers of digits a power is tried with. The last is 16 times the first.
const tries = 4

// Round returns the entries of p, row after row, rounded as [Nearest] says to the given
// significant digits, at least 1. Every digit is right, and an entry is 0 only if it is exactly so.
//
// It keeps each entry between two bounds, with more and more digits until they round alike. They never
// do for some entries that are at or next to 0 or a tie. For those it takes the exact power if that
// is short, or for a small matrix the recurrence of each entry. If all fail it returns [ErrUnsettled].
//
// Before each try it calls admit, and returns any error of that. For a negative N it first takes the
// inverse from exact, and returns any error of that too. admit and progress may be nil.
func (p MatrixPower) Round(ctx context.Context, digits int, exact ExactPower, admit func(Cost) error, progress func(done, total uint64)) (z []Decimal, err error) {
	if p.N.Sign() < 0 {
		if p.X, err = exact(ctx, MatrixPower{X: p.X, Size: p.Size, N: big.NewInt(-1)}); err != nil {
			return nil, err
		}
		p.N = new(big.Int).Neg(p.N)
	}
	if p.N.Sign() == 0 {
		p = p.zeroth()
	}
	z = make([]Decimal, p.Size*p.width())
	open := make([]int, len(z)) // the places of the entries that are not settled
	for at := range open {
		open[at] = at
	}
	for try := 0; try < tries && len(open) > 0; try++ {
		bounds, err := p.bound(ctx, try, digits, admit, progress)
		if err != nil {
			return nil, err
		}
		open = slices.DeleteFunc(open, func(at int) (known bool) {
			z[at], known = bounds[at].Decimal(digits, Nearest)
			return known
		})
		if try == 0 && len(open) > 0 {
			open = p.settleExactly(ctx, z, open, digits, exact)
			open = p.settleByRecurrence(ctx, z, open, digits, admit)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(open) > 0 {
		return nil, ErrUnsettled
	}
	return z, nil
}

// bound makes one of the tries at the given digits of p, whose N is positive.
func (p MatrixPower) bound(ctx context.Context, try, digits int, admit func(Cost) error, progress func(done, total uint64)) ([]Interval, error) {
	// A squaring widens the bounds by twice the size at most, unless terms cancel.
	enough := digits + 10 + int(float64(p.N.BitLen())*math.Log10(2*float64(p.Size)))
	a := Arithmetic{Digits: enough << (3 * try / 2)}
	if admit != nil {
		if err := admit(p.cost(a.Digits)); err != nil {
			return nil, err
		}
	}
	return a.matrixPow(ctx, a.fractions(p.X), p.Size, p.N, a.fractions(p.V), progress)
}

// width returns the number of columns in the result.
func (p MatrixPower) width() int {
	if p.V != nil {
		return 1
	}
	return p.Size
}

// zeroth returns X^0 as the first power of the identity.
func (p MatrixPower) zeroth() MatrixPower {
	p.X, p.N = slices.Repeat([]*big.Rat{new(big.Rat)}, len(p.X)), big.NewInt(1)
	for i := range p.Size {
		p.X[i*p.Size+i] = big.NewRat(1, 1)
	}
	return p
}

// cost returns that of a try that keeps the given digits. It is for dense matrices. Those whose
// entries come to have many magnitudes that are far apart, as triangular ones do, take several times as long.
func (p MatrixPower) cost(digits int) Cost {
	size, products := float64(p.Size), float64(p.N.BitLen()-1)
	for i := range p.N.BitLen() {
		products += float64(p.N.Bit(i)) * float64(p.width()) / size
	}
	// In nanoseconds: a term is two products, and an entry is written in decimal and read again.
	words := float64(digits) / 19
	product := min(words*words, 100*words)
	term, entry := 100+10*words+product, 3000+500*words+10*product
	return Cost{Bytes: size * size * float64(2000+8*digits), Seconds: products * size * size * (size*term + entry) / 1e9}
}

// settleExactly sets the open entries of z from the exact power, unless that is too long. It returns those left open.
func (p MatrixPower) settleExactly(ctx context.Context, z []Decimal, open []int, digits int, exact ExactPower) []int {
	// Lowest terms take time in the square of the length, so a lot of short entries may have more bits in all than a few long ones.
	limit := float64(min(p.Size, 16) << 22)
	entries, err := exact(footprint.WithCheck(ctx, func(bits, bytes float64) error {
		if bits > limit {
			return ErrUnsettled
		}
		return footprint.Ask(ctx, bits, bytes)
	}), p)
	if err != nil {
		return open
	}
	for i, at := range open {
		if ctx.Err() != nil {
			return open[i:]
		}
		z[at] = roundRat(entries[at], digits)
	}
	return nil
}
