package eval

import (
	"context"
	"math"
	"math/big"

	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
	"github.com/binpow/binpow/internal/period"
	"github.com/binpow/binpow/internal/polynomial"
	"github.com/binpow/binpow/internal/radix"
)

// MaxDegree bounds the degree of a polynomial.
const MaxDegree = 1 << 22

// Polynomials multiplies out expressions in a variable.
type Polynomials[T any] struct {
	Ring polynomial.Ring[T]
	Mod  period.Number // of the coefficients, if they have one
}

// Expand returns the polynomial that n is.
func (p Polynomials[T]) Expand(ctx context.Context, n *syntax.Node) (g polynomial.Poly[T], err error) {
	switch word, isWord := radix.Uint64(n.Digits); {
	case isWord && n.Op == syntax.Literal && n.Radix == 10 && word <= math.MaxInt64: // as nearly every constant of a long polynomial is
		return p.monomial(int64(word), 0), nil
	case !n.Traits.Has(syntax.HasVariable):
		return p.constant(ctx, Compile(n))
	case n.Op == syntax.Variable:
		return p.monomial(1, 1), nil
	case n.Op == syntax.Power && !n.Y.Traits.Has(syntax.HasVariable):
		return p.power(ctx, n)
	case isProduct(n):
		return p.product(ctx, n)
	case n.Op != syntax.Add:
		return g, notPolynomial(n)
	}
	if g, err = p.Expand(ctx, n.X); err != nil {
		return g, err
	}
	h, err := p.Expand(ctx, n.Y)
	if err != nil {
		return g, err
	}
	return p.Ring.Add(g, h)
}

// isProduct reports whether n is its first operand times a polynomial.
func isProduct(n *syntax.Node) bool {
	return n.Op == syntax.Negate || n.Op == syntax.Multiply || n.Op == syntax.Divide && !n.Y.Traits.Has(syntax.HasVariable)
}

// product expands a whole run of products, which the grammar nests to the left.
func (p Polynomials[T]) product(ctx context.Context, n *syntax.Node) (polynomial.Poly[T], error) {
	var run []*syntax.Node
	for ; n.Traits.Has(syntax.HasVariable) && isProduct(n); n = n.X {
		run = append(run, n)
	}
	return p.Ring.Product(len(run)+1, func(i int) (polynomial.Poly[T], error) {
		if i == 0 {
			return p.Expand(ctx, n)
		}
		switch n := run[len(run)-i]; n.Op {
		case syntax.Negate:
			return p.monomial(-1, 0), nil
		case syntax.Divide:
			return p.constant(ctx, apply(n.At, syntax.Divide, constant(n.At, big.NewInt(1)), Compile(n.Y)))
		default:
			return p.Expand(ctx, n.Y)
		}
	})
}

func notPolynomial(n *syntax.Node) error {
	return n.At.Errorf(syntax.ErrSyntax, "is no polynomial; write a sum of terms such as 5x^3 or 2(x + 1)^3, with no degree below 0")
}

func (p Polynomials[T]) monomial(c int64, degree int) polynomial.Poly[T] {
	return polynomial.Poly[T]{Low: degree, Coeffs: []T{p.Ring.FromInt64(c)}}
}

func (p Polynomials[T]) constant(ctx context.Context, e *Expr) (polynomial.Poly[T], error) {
	c, err := e.Fraction(ctx, p.Mod)
	if err != nil {
		return polynomial.Poly[T]{}, err
	} else if !c.IsWhole() {
		return polynomial.Poly[T]{}, e.at.Errorf(syntax.ErrNotInteger, "gives a coefficient that is not whole; give --mod, or clear the denominators")
	}
	return polynomial.Poly[T]{Coeffs: []T{p.Ring.FromInt(c.Num)}}, nil
}

func (p Polynomials[T]) power(ctx context.Context, n *syntax.Node) (g polynomial.Poly[T], err error) {
	k, fits, err := Compile(n.Y).IntWithin(ctx, 31)
	switch {
	case err != nil:
		return g, err
	case fits && k.Sign() < 0:
		return g, notPolynomial(n)
	case !fits || k.Int64() > MaxDegree:
		return g, n.At.Errorf(syntax.ErrLimit, "has a degree past the limit of 2^22; give a lower one")
	case n.X.Op == syntax.Variable:
		return p.monomial(1, int(k.Int64())), nil
	}
	if g, err = p.Expand(ctx, n.X); err != nil {
		return g, err
	}
	return p.Ring.Pow(ctx, g, int(k.Int64()))
}
