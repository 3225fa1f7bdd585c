package explain

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/mod64"
)

// A Multiplier is a way to take a product under a modulus of one word.
type Multiplier struct {
	Name        string
	Description string

	mul  func(x, y, m uint64) (uint64, error)
	safe string // why no product overflows, where none does
}

const (
	wide    = "wide"
	peasant = "peasant"
)

var multipliers = []Multiplier{{
	Name:        "plain",
	Description: "Each product is x * y % m in one 64-bit word, which is safe for every x and y only if the modulus is at most 2^32.",
	mul:         mod64.MulPlain,
	safe:        "the largest product, (m - 1)^2, fits in 64 bits",
}, {
	Name:        wide,
	Description: "Each product is taken in 128 bits, as high · 2^64 + low, and those two words are divided by the modulus.",
	mul:         infallible(mod64.Mul),
	safe:        "any product of two words fits in 128 bits",
}, {
	Name:        peasant,
	Description: "Each product is taken by doubling and adding, which is the binary method with addition in place of multiplication, so nothing wider than a word is needed.",
	mul:         infallible(mod64.MulPeasant),
	safe:        "it only adds, and reduces every sum",
}, {
	Name:        "montgomery",
	Description: "Each product is reduced by Montgomery's method, which adds the multiple of the modulus that clears the low word, so that a shift replaces the division.",
	mul:         infallible(mod64.MulMontgomery),
	safe:        "it reduces the 128-bit product; a factor 2^k of the modulus is taken apart",
}}

func infallible(mul func(x, y, m uint64) uint64) func(x, y, m uint64) (uint64, error) {
	return func(x, y, m uint64) (uint64, error) { return mul(x, y, m), nil }
}

// Multipliers returns every multiplier.
func Multipliers() []Multiplier { return slices.Clone(multipliers) }

// A wordMultiplier takes the products of one run.
type wordMultiplier struct {
	Multiplier
	m uint64

	// A monoid cannot fail, so an overflow ends the run through its context.
	stop context.CancelCauseFunc

	largest struct {
		product big.Int
		x, y    uint64
	}
}

// newWordMultiplier returns nil if name is empty.
func newWordMultiplier(name string, m *big.Int, stop context.CancelCauseFunc) (*wordMultiplier, error) {
	if name == "" {
		return nil, nil
	}
	var names []string
	for _, mul := range multipliers {
		switch {
		case !strings.EqualFold(name, mul.Name):
			names = append(names, mul.Name)
		case m == nil:
			return nil, refuse("multiply", binpow.ErrMethod, "the multiplier %s works under a modulus, and there is none; give one below 2^64, or leave the multiplier out", mul.Name)
		case !m.IsUint64():
			return nil, refuse("multiply", ErrLimit, "the modulus has %d bits, and the limit for the multiplier %s is 64; use a smaller one, or leave the multiplier out", m.BitLen(), mul.Name)
		default:
			return &wordMultiplier{Multiplier: mul, m: m.Uint64(), stop: stop}, nil
		}
	}
	return nil, refuse("multiply", binpow.ErrMethod, "there is no multiplier %.40q; choose one of %s", name, strings.Join(names, ", "))
}

func (w *wordMultiplier) product(x, y *big.Int) *big.Int {
	whole := new(big.Int).Mul(x, y)
	if whole.Cmp(&w.largest.product) > 0 {
		w.largest.product.Set(whole)
		w.largest.x, w.largest.y = x.Uint64(), y.Uint64()
	}
	z, err := w.mul(x.Uint64(), y.Uint64(), w.m)
	if err != nil {
		w.stop(refuse("multiply", err, "the product %d · %d has %d bits, so %s multiplication would wrap at 64 and give a wrong remainder; use wide, peasant or montgomery",
			x, y, whole.BitLen(), w.Name))
	}
	return new(big.Int).SetUint64(z)
}

// doublings returns the peasant's table for x·y mod m. That is the power x^y,
// from right to left, in the monoid of addition.
func doublings(ctx context.Context, x, y, m uint64) (rows []Doubling, err error) {
	addition := binpow.NewMonoid(0, func(a, b uint64) uint64 {
		if a >= m-b {
			return a - (m - b)
		}
		return a + b
	})
	var sum uint64
	_, err = binpow.PowContext(ctx, addition, x, new(big.Int).SetUint64(y), binpow.Options[uint64]{
		Method: binpow.RightToLeft{},
		Observe: func(step binpow.Step, z uint64) {
			if step.Z == 1 {
				rows = append(rows, Doubling{Half: y >> len(rows), Double: z, Sum: sum})
			} else {
				sum, rows[len(rows)-1].Sum = z, z
			}
		},
	})
	return rows, err
}

// verdicts tries each multiplier on the largest product under m.
func verdicts(m uint64) []Verdict {
	var list []Verdict
	for _, mul := range multipliers {
		v := Verdict{mul.Name, true, mul.safe}
		if _, err := mul.mul(m-1, m-1, m); err != nil {
			v.Works, v.Reason = false, "the modulus is above 2^32, so a product can overflow 64 bits"
		}
		list = append(list, v)
	}
	return list
}

// wordProducts returns nil if there is nothing to tell.
func (g *powers) wordProducts(ctx context.Context, compare bool) (_ *WordProducts, err error) {
	if g.mod == nil || !g.mod.IsUint64() || g.word == nil && !compare {
		return nil, nil
	}
	words := new(WordProducts)
	if compare {
		words.Verdicts = verdicts(g.mod.Uint64())
	}
	if w := g.word; w != nil {
		words.Multiplier, words.Description = w.Name, w.Description
		if w.Name == peasant {
			words.Doublings, err = doublings(ctx, w.largest.x, w.largest.y, w.m)
		}
	}
	return words, err
}
