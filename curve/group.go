package curve

import "math/big"

// The group law by chord and tangent, which costs an inversion mod p each time.

// One returns the identity, the point at infinity.
func (c *Curve) One() Point { return Point{} }

// Mul returns the sum of p and q. Since a binpow.Monoid cannot return an error,
// it panics with [ErrNotOnCurve] for a point of another curve, and with [ErrArgument]
// for the zero Curve.
func (c *Curve) Mul(p, q Point) Point {
	for _, pt := range []Point{p, q} {
		if err := c.check(pt); err != nil {
			panic(err)
		}
	}
	rise, run := new(big.Int), new(big.Int)
	switch {
	case p.IsInfinity():
		return q
	case q.IsInfinity():
		return p
	case p.x.Cmp(q.x) != 0:
		rise.Sub(q.y, p.y)
		run.Sub(q.x, p.x)
	case p.y.Cmp(q.y) == 0 && p.y.Sign() != 0:
		rise.Add(c.product(big.NewInt(3), p.x, p.x), c.a)
		run.Lsh(p.y, 1)
	default: // the line is vertical
		return Point{}
	}
	slope := c.product(rise, run.ModInverse(run, c.p))
	x := c.product(slope, slope)
	c.reduce(x.Sub(x, p.x).Sub(x, q.x))
	y := new(big.Int).Sub(p.x, x)
	c.reduce(y.Mul(y, slope).Sub(y, p.y))
	return Point{curve: c, x: x, y: y}
}

// Square returns 2·pt. It panics as [Curve.Mul] does.
func (c *Curve) Square(pt Point) Point { return c.Mul(pt, pt) }

// Inverse returns -pt. Every point of c has one.
func (c *Curve) Inverse(pt Point) (Point, error) {
	if err := c.check(pt); err != nil || pt.IsInfinity() {
		return Point{}, err
	}
	return Point{curve: c, x: pt.x, y: c.reduce(new(big.Int).Neg(pt.y))}, nil
}
