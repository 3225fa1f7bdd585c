package curve

import "math/big"

// The group law on single points, which costs an inversion mod p each time.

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
	switch {
	case p.IsInfinity():
		return q
	case q.IsInfinity():
		return p
	}
	acc := c.newAccumulator()
	defer acc.release()
	acc.start(p)
	acc.setAddend(q)
	acc.add(false, finishSum)
	return acc.point()
}

// Square returns 2·pt. It panics as [Curve.Mul] does.
func (c *Curve) Square(pt Point) Point {
	if err := c.check(pt); err != nil {
		panic(err)
	}
	if pt.IsInfinity() {
		return pt
	}
	acc := c.newAccumulator()
	defer acc.release()
	acc.start(pt)
	acc.double(1)
	return acc.point()
}

// Inverse returns -pt. Every point of c has one.
func (c *Curve) Inverse(pt Point) (Point, error) {
	if err := c.check(pt); err != nil || pt.IsInfinity() {
		return Point{}, err
	}
	if pt.y.Sign() != 0 {
		pt.y = new(big.Int).Sub(c.p, pt.y)
	}
	pt.curve = c
	return pt, nil
}
