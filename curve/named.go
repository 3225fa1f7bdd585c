package curve

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync"
)

// Named returns P-192 (also called secp192r1, prime192v1), P-224 (secp224r1), P-256
// (secp256r1, prime256v1), P-384 (secp384r1), P-521 (secp521r1), secp256k1, or a curve
// of RFC 5639, from brainpoolP160r1 to brainpoolP512t1. Case and hyphens do not matter.
func Named(name string) (*Curve, error) {
	key := strings.ReplaceAll(strings.ToLower(name), "-", "")
	for _, list := range [...][]standard{standards, brainpool} {
		for _, s := range list {
			if slices.Contains(s.keys, key) {
				return s.curve(), nil
			}
		}
	}
	return nil, fmt.Errorf("%w: no curve is named %q", ErrArgument, name)
}

// Generator returns the base point of a curve from [Named], and a copy of its
// order, which is that of the whole group. For any other curve the order is nil.
func (c *Curve) Generator() (g Point, order *big.Int) {
	if c.missing() || c.order == nil {
		return Point{}, nil
	}
	return c.generator, new(big.Int).Set(c.order)
}

// parameters describe, in hexadecimal, a curve with the cofactor 1.
type parameters struct{ p, a, b, x, y, order string }

func (s parameters) curve() *Curve {
	number := func(digits string) *big.Int {
		x, _ := new(big.Int).SetString(digits, 16)
		return x
	}
	c := newCurve(number(s.p), number(s.a), number(s.b))
	c.generator, c.order = Point{curve: c, x: number(s.x), y: number(s.y)}, number(s.order)
	return c
}

// A standard is a curve, and its names in lower case with no hyphens.
type standard struct {
	keys  []string
	curve func() *Curve
}

// The curves of Standards for Efficient Cryptography, SEC 2.
var standards = []standard{
	{[]string{"p192", "secp192r1", "prime192v1"}, sync.OnceValue(parameters{
		p:     "fffffffffffffffffffffffffffffffeffffffffffffffff",
		a:     "-3",
		b:     "64210519e59c80e70fa7e9ab72243049feb8deecc146b9b1",
		x:     "188da80eb03090f67cbf20eb43a18800f4ff0afd82ff1012",
		y:     "07192b95ffc8da78631011ed6b24cdd573f977a11e794811",
		order: "ffffffffffffffffffffffff99def836146bc9b1b4d22831",
	}.curve)},
	{[]string{"p224", "secp224r1"}, sync.OnceValue(parameters{
		p:     "ffffffffffffffffffffffffffffffff000000000000000000000001",
		a:     "-3",
		b:     "b4050a850c04b3abf54132565044b0b7d7bfd8ba270b39432355ffb4",
		x:     "b70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21",
		y:     "bd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34",
		order: "ffffffffffffffffffffffffffff16a2e0b8f03e13dd29455c5c2a3d",
	}.curve)},
	{[]string{"p256", "secp256r1", "prime256v1"}, sync.OnceValue(parameters{
		p:     "ffffffff00000001000000000000000000000000ffffffffffffffffffffffff",
		a:     "-3",
		b:     "5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b",
		x:     "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296",
		y:     "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5",
		order: "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551",
	}.curve)},
	{[]string{"p384", "secp384r1"}, sync.OnceValue(parameters{
		p:     "fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffeffffffff0000000000000000ffffffff",
		a:     "-3",
		b:     "b3312fa7e23ee7e4988e056be3f82d19181d9c6efe8141120314088f5013875ac656398d8a2ed19d2a85c8edd3ec2aef",
		x:     "aa87ca22be8b05378eb1c71ef320ad746e1d3b628ba79b9859f741e082542a385502f25dbf55296c3a545e3872760ab7",
		y:     "3617de4a96262c6f5d9e98bf9292dc29f8f41dbd289a147ce9da3113b5f0b8c00a60b1ce1d7e819d7a431d7c90ea0e5f",
		order: "ffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973",
	}.curve)},
	{[]string{"p521", "secp521r1"}, sync.OnceValue(parameters{
		p:     "1ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
		a:     "-3",
		b:     "51953eb9618e1c9a1f929a21a0b68540eea2da725b99b315f3b8b489918ef109e156193951ec7e937b1652c0bd3bb1bf073573df883d2c34f1ef451fd46b503f00",
		x:     "00c6858e06b70404e9cd9e3ecb662395b4429c648139053fb521f828af606b4d3dbaa14b5e77efe75928fe1dc127a2ffa8de3348b3c1856a429bf97e7e31c2e5bd66",
		y:     "011839296a789a3bc0045c8a5fb42c7d1bd998f54449579b446817afbd17273e662c97ee72995ef42640c550b9013fad0761353c7086a272c24088be94769fd16650",
		order: "1fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffa51868783bf2f966b7fcc0148f709a5d03bb5c9b8899c47aebb6fb71e91386409",
	}.curve)},
	{[]string{"secp256k1"}, sync.OnceValue(parameters{
		p:     "fffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2f",
		a:     "0",
		b:     "7",
		x:     "79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798",
		y:     "483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8",
		order: "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141",
	}.curve)},
}
