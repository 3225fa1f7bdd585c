package curve

import (
	"context"
	"fmt"
	"math/big"

	"github.com/binpow/binpow/internal/arith"
)

// Standards for Efficient Cryptography, SEC 1, sections 2.3.3 and 2.3.4.

// The first byte of an encoded point.
const (
	tagInfinity     = 0
	tagEven         = 2
	tagOdd          = 3
	tagUncompressed = 4
)

// Bytes returns the uncompressed SEC 1 form of pt: the byte 4, then x and y,
// big-endian and each as long as p. Infinity is the single byte 0.
func (pt Point) Bytes() []byte {
	if pt.IsInfinity() {
		return []byte{tagInfinity}
	}
	return pt.curve.encode(tagUncompressed, pt.x, pt.y)
}

// BytesCompressed returns the compressed SEC 1 form of pt: the byte 2 for an
// even y or 3 for an odd one, then x. Infinity is the single byte 0.
func (pt Point) BytesCompressed() []byte {
	if pt.IsInfinity() {
		return []byte{tagInfinity}
	}
	return pt.curve.encode(tagEven+byte(pt.y.Bit(0)), pt.x)
}

func (c *Curve) byteLen() int { return (c.p.BitLen() + 7) / 8 }

func (c *Curve) encode(tag byte, coordinates ...*big.Int) []byte {
	data := []byte{tag}
	for _, x := range coordinates {
		data = append(data, x.FillBytes(make([]byte, c.byteLen()))...)
	}
	return data
}

// ParsePoint undoes [Point.Bytes] and [Point.BytesCompressed]. It returns
// [ErrEncoding] for any other form or a coordinate that is not below p, and
// [ErrNotOnCurve] if there is no such point.
func (c *Curve) ParsePoint(data []byte) (Point, error) {
	if c.missing() {
		return Point{}, errMissing
	}
	n := c.byteLen()
	switch {
	case len(data) == 1 && data[0] == tagInfinity:
		return Point{}, nil
	case len(data) == 1+n && (data[0] == tagEven || data[0] == tagOdd):
	case len(data) == 1+2*n && data[0] == tagUncompressed:
	default:
		return Point{}, fmt.Errorf("%w: a point is 04 and %d bytes, 02 or 03 and %d bytes, or 00", ErrEncoding, 2*n, n)
	}
	acc, p := c.newAccumulator(), c.p.Bits()
	defer acc.release()
	x, y := acc.mem.Take(len(p)), acc.mem.Take(len(p))
	arith.FromBytes(x, data[1:1+n])
	arith.FromBytes(y, data[1+n:])
	if !arith.Less(x, p) || !arith.Less(y, p) {
		return Point{}, fmt.Errorf("%w: a coordinate is not below p", ErrEncoding)
	}
	if data[0] == tagUncompressed {
		return acc.pointAt(x, y)
	}

	acc.set(x2, x)
	acc.run(cubic)
	root, odd := c.squareRoot(acc.value(t0)), data[0] == tagOdd
	if root == nil || odd && root.Sign() == 0 {
		return Point{}, ErrNotOnCurve
	}
	if odd != (root.Bit(0) == 1) {
		root.Sub(c.p, root)
	}
	return c.newPoint(x, root.Bits()), nil
}

var two = big.NewInt(2)

// squareRoot sets z to a square root of itself mod p and returns it, or returns nil if there is none.
func (c *Curve) squareRoot(z *big.Int) *big.Int {
	roots, _ := c.roots() // p is prime
	z, _, _ = roots.AnyRoot(context.Background(), z, z, two, nil)
	return z
}
