package curve

import (
	"fmt"
	"math/big"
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
	x, y := new(big.Int).SetBytes(data[1:1+n]), new(big.Int).SetBytes(data[1+n:])
	if x.Cmp(c.p) >= 0 || y.Cmp(c.p) >= 0 {
		return Point{}, fmt.Errorf("%w: a coordinate is not below p", ErrEncoding)
	}
	if data[0] != tagUncompressed {
		odd := data[0] == tagOdd
		if y.ModSqrt(c.cubic(x), c.p) == nil || odd && y.Sign() == 0 {
			return Point{}, ErrNotOnCurve
		}
		if odd != (y.Bit(0) == 1) {
			y.Sub(c.p, y)
		}
	}
	return c.pointAt(x, y)
}

// cubic returns x³ + ax + b mod p.
func (c *Curve) cubic(x *big.Int) *big.Int {
	acc := c.newAccumulator()
	defer acc.release()
	acc.set(x2, x)
	acc.run(cubic)
	return acc.value(t0)
}
