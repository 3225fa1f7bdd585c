package explain

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/binpow/binpow/modexp"
)

// Limits bound the work of [Run] and the size of its trace.
type Limits struct {
	// A problem that passes one of these is refused.
	Bits       int    // of the base, the exponent and the modulus
	Operations uint64 // that are run
	Bytes      int    // of the steps that are kept, by an estimate

	// A trace that passes one of these is abridged.
	ExactBits int // of a result with no modulus; past it, values are written as powers
	Steps     int // that are kept, half from each end; at least 12, or 0 for all
	Digits    int // of a number that is written whole; at least 20, or 0 for any
}

// DefaultLimits returns the limits of the command, which suit a terminal or a page.
func DefaultLimits() Limits {
	return Limits{Bits: 1 << 16, Operations: 1 << 20, Bytes: 64 << 20, ExactBits: 1 << 18, Steps: 50, Digits: 24}
}

// ErrLimit is the kind of an [Error] for a problem that passes its [Limits].
var ErrLimit = errors.New("explain: a limit is passed")

// An Error is one sentence on why a problem has no trace. Its kind, for
// errors.Is, is [ErrLimit], modexp.ErrZeroModulus, mod64.ErrOverflow,
// binpow.ErrMethod if the chosen way does not suit the problem, or
// binpow.ErrNoInverse if no way does.
type Error struct {
	Field   string // the one to change: "base", "exp", "mod", "method", "width" or "multiply"
	kind    error
	message string
}

func (e *Error) Error() string { return e.message }
func (e *Error) Unwrap() error { return e.kind }

func refuse(field string, kind error, format string, args ...any) error {
	return &Error{field, kind, fmt.Sprintf(format, args...)}
}

// TooLong returns the error for a "base", "exp" or "mod" of more than l.Bits
// bits, for a caller that can tell as much without computing the number.
func (l Limits) TooLong(field string) error {
	role := map[string]string{"base": "base", "exp": "exponent", "mod": "modulus"}[field]
	return refuse(field, ErrLimit, "the %s has more than %d bits, which is the limit for an explanation; use a smaller one", role, l.Bits)
}

func (l Limits) checkOperands(p Problem) error {
	switch {
	case p.Base.BitLen() > l.Bits:
		return l.TooLong("base")
	case p.Exp.BitLen() > l.Bits:
		return l.TooLong("exp")
	case p.Mod == nil:
		return nil
	case p.Mod.BitLen() > l.Bits:
		return l.TooLong("mod")
	case p.Mod.Sign() == 0:
		return refuse("mod", modexp.ErrZeroModulus, "the modulus is zero, which cannot be a modulus; use another, or leave it out for the exact value")
	}
	return nil
}

func (l Limits) checkWork(g *powers, n *big.Int, counts Counts) error {
	if counts.Total > l.Operations {
		return refuse("exp", ErrLimit, "the exponent takes %s steps by this method, and the limit is %s; use a smaller one or a faster method",
			grouped(counts.Total), grouped(l.Operations))
	}
	steps := float64(counts.Total)
	if l.Steps > 0 {
		steps = min(steps, float64(l.Steps))
	}
	digits := func(bits float64) float64 {
		if l.Digits > 0 {
			return min(bits*math.Log10(2), float64(l.Digits))
		}
		return bits * math.Log10(2)
	}
	// With its invariant, a step holds about seven values and seven exponents.
	const numbers, overhead = 7, 200
	size := steps * (overhead + numbers*(digits(g.valueBits)+digits(float64(n.BitLen()))))
	if size > float64(l.Bytes) {
		return refuse("exp", ErrLimit, "the working would take about %.0f MiB, and the limit is %d MiB; let it be abridged, or use smaller numbers",
			math.Ceil(size/(1<<20)), l.Bytes>>20)
	}
	return nil
}
