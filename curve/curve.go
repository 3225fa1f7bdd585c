// Package curve computes multiples k·P of points on the elliptic curves
// y² = x³ + ax + b over prime fields, from classroom curves to P-521.
//
// Its time depends on k and P, so it is for public values only. For a secret
// scalar use crypto/ecdh or crypto/ecdsa.
//
// A [Curve] is also a binpow.Monoid, Squarer and Inverter, in which the
// product of two points is their sum and a power is a multiple.
// [Curve.ScalarMult] gives the same answers many times faster.
package curve

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/dispatch"
	"github.com/binpow/binpow/modexp"
)

var (
	// ErrNotPrime reports a modulus that is not a prime above 3.
	ErrNotPrime = errors.New("curve: the modulus is not a prime above 3")
	// ErrSingular reports that 4a³ + 27b² is 0 mod p.
	ErrSingular = errors.New("curve: the curve is singular")
	// ErrNotOnCurve reports coordinates that do not satisfy the equation, or a
	// point of another curve.
	ErrNotOnCurve = errors.New("curve: the point is not on the curve")
	// ErrEncoding reports bytes that are not the SEC 1 form of a point.
	ErrEncoding = errors.New("curve: invalid SEC 1 encoding")
	// ErrArgument reports a name that [Named] does not know, a nil number, or a
	// Curve that is nil or zero.
	ErrArgument = errors.New("curve: invalid argument")

	errMissing = fmt.Errorf("%w: a number or the curve is missing", ErrArgument)
)

// A Curve is the group of the points of y² = x³ + ax + b mod p. It is immutable,
// and safe for concurrent use.
type Curve struct {
	p, a, b      *big.Int // a and b are in [0, p)
	field        ring.Modulus[ring.Field]
	formulas     *formulas
	coefficients []ring.Word // the elements of a and b

	// roots takes square roots mod p. Its set-up is the test that p is prime.
	roots func() (*modexp.Factored, error)

	// Only a named curve has these.
	generator Point
	order     *big.Int // of the whole group, so that it annihilates every point
	fixedBase fixedBase
}

// New returns the curve y² = x³ + ax + b mod p, for any integers a and b.
//
// p must be a prime above 3. Mod 2 every curve of this form is singular, and
// mod 3 the form reaches only the supersingular ones: both need longer equations.
func New(p, a, b *big.Int) (*Curve, error) {
	if p == nil || a == nil || b == nil {
		return nil, errMissing
	}
	if p.Cmp(big.NewInt(3)) <= 0 || p.Bit(0) == 0 {
		return nil, ErrNotPrime
	}
	c := newCurve(p, a, b)
	if _, err := c.roots(); err != nil {
		return nil, ErrNotPrime
	}
	cube, square := c.product(big.NewInt(4), c.a, c.a, c.a), c.product(big.NewInt(27), c.b, c.b)
	if c.reduce(cube.Add(cube, square)).Sign() == 0 {
		return nil, ErrSingular
	}
	return c, nil
}

func newCurve(p, a, b *big.Int) *Curve {
	c := &Curve{p: new(big.Int).Set(p), a: new(big.Int).Mod(a, p), b: new(big.Int).Mod(b, p)}
	c.field = dispatch.PrepareField(c.p)
	c.roots = sync.OnceValues(func() (*modexp.Factored, error) { return modexp.NewFactored(modexp.Factor{Prime: c.p, Power: 1}) })
	c.formulas = &forAny
	if c.a.Sign() == 0 {
		c.formulas = &forZero
	}
	acc := c.newAccumulator()
	defer acc.release()
	acc.set(coefficientA, c.a.Bits())
	acc.set(coefficientB, c.b.Bits())
	c.coefficients = slices.Clone(acc.words(coefficientA, coefficientB))
	return c
}

// Params returns copies of p, and of a and b in [0, p). They are nil for the zero Curve.
func (c *Curve) Params() (p, a, b *big.Int) {
	if c.missing() {
		return nil, nil, nil
	}
	return new(big.Int).Set(c.p), new(big.Int).Set(c.a), new(big.Int).Set(c.b)
}

func (c *Curve) missing() bool { return c == nil || c.p == nil }

// equal reports whether two curves have the same equation and field.
func (c *Curve) equal(d *Curve) bool {
	return c == d || c.p.Cmp(d.p) == 0 && c.a.Cmp(d.a) == 0 && c.b.Cmp(d.b) == 0
}

// check returns an error unless pt is a point of c.
func (c *Curve) check(pt Point) error {
	switch {
	case c.missing():
		return errMissing
	case !pt.IsInfinity() && !c.equal(pt.curve):
		return fmt.Errorf("%w: it belongs to another", ErrNotOnCurve)
	}
	return nil
}

// reduce sets z to z mod p, and returns it.
func (c *Curve) reduce(z *big.Int) *big.Int { return z.Mod(z, c.p) }

// product returns a new number, the product of the factors mod p.
func (c *Curve) product(factors ...*big.Int) *big.Int {
	z := big.NewInt(1)
	for _, x := range factors {
		c.reduce(z.Mul(z, x))
	}
	return z
}
