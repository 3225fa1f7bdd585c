package curve

import (
	"fmt"
	"math/big"
)

// A Point is a point that is known to be on its curve. It is immutable. The zero
// Point is the point at infinity, which belongs to every curve.
type Point struct {
	_     [0]func() // forbids ==, which would compare the pointers
	curve *Curve    // nil at infinity
	x, y  *big.Int  // in [0, p)
}

// NewPoint returns the point (x mod p, y mod p), or [ErrNotOnCurve].
func (c *Curve) NewPoint(x, y *big.Int) (Point, error) {
	if c.missing() || x == nil || y == nil {
		return Point{}, errMissing
	}
	acc := c.newAccumulator()
	defer acc.release()
	return acc.pointAt(c.residue(x), c.residue(y))
}

// residue returns the words of x mod p, which may be those of x.
func (c *Curve) residue(x *big.Int) []big.Word {
	if x.Sign() < 0 || x.Cmp(c.p) >= 0 {
		x = new(big.Int).Mod(x, c.p)
	}
	return x.Bits()
}

// pointAt is NewPoint for coordinates below p.
func (acc *accumulator) pointAt(x, y []big.Word) (Point, error) {
	acc.set(x2, x)
	acc.set(v2, y)
	if acc.run(equation); !acc.isZero(t0) {
		return Point{}, ErrNotOnCurve
	}
	return acc.curve.newPoint(x, y), nil
}

// newPoint copies coordinates that are known to be those of a point.
func (c *Curve) newPoint(x, y []big.Word) Point {
	numbers, words := new([2]big.Int), make([]big.Word, len(x)+len(y))
	copy(words[copy(words, x):], y)
	return Point{curve: c, x: numbers[0].SetBits(words[:len(x):len(x)]), y: numbers[1].SetBits(words[len(x):])}
}

// IsInfinity reports whether pt is the point at infinity.
func (pt Point) IsInfinity() bool { return pt.curve == nil }

// XY returns copies of the coordinates, in [0, p). At infinity they are nil.
func (pt Point) XY() (x, y *big.Int) {
	if pt.IsInfinity() {
		return nil, nil
	}
	return new(big.Int).Set(pt.x), new(big.Int).Set(pt.y)
}

// Equal reports whether pt and other are the same point of the same curve.
func (pt Point) Equal(other Point) bool {
	if pt.IsInfinity() || other.IsInfinity() {
		return pt.IsInfinity() == other.IsInfinity()
	}
	return pt.x.Cmp(other.x) == 0 && pt.y.Cmp(other.y) == 0 && pt.curve.equal(other.curve)
}

// String returns "(x, y)" in decimal, or "infinity".
func (pt Point) String() string {
	if pt.IsInfinity() {
		return "infinity"
	}
	return fmt.Sprintf("(%v, %v)", pt.x, pt.y)
}
