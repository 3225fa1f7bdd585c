package main

import (
	"crypto/ecdh"
	"crypto/elliptic"
	"fmt"
	"math/big"
	"strings"

	"github.com/ethereum/go-ethereum/crypto/secp256k1"

	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/curve"
)

const (
	ecdhName = "crypto/ecdh"
	secpName = "libsecp256k1"
)

var nistSizes = []int{256, 384, 521}

// Every entrant's time includes making its result affine.
var curveCalls = []call{
	{"curve.Curve.ScalarMult", "P-%d", nistSizes, 0, 0, func(bits int) []entrant {
		p := nistProblem(bits)
		return append(p.multiples(), p.byECDH())
	}},
	{"curve.Curve.ScalarMult", "P-%d, beside crypto/ecdh alone", []int{256}, 0, 0, func(bits int) []entrant {
		p := nistProblem(bits)
		return []entrant{p.ourMultiple(p.point), p.byECDH()}
	}},
	{"curve.Curve.ScalarMult", "secp%dk1", []int{256}, 0, 0, func(int) []entrant {
		p := newPointProblem("secp256k1")
		x, y := p.point.XY()
		k := p.k.Bytes()
		return append(p.multiples(), goEntrant(secpName, func() *big.Int {
			z, _ := secp256k1.S256().ScalarMult(x, y, k)
			return z
		}))
	}},
	{"curve.Curve.ScalarMult", "brainpoolP%dr1", []int{256, 512}, 0, 0, func(bits int) []entrant {
		return newPointProblem(fmt.Sprintf("brainpoolP%dr1", bits)).multiples()
	}},
	{"curve.Curve.ScalarMult", "a random curve of %d bits", []int{64, 1024}, 256, 3, func(bits int) []entrant {
		p := randomPointProblem(bits)
		return []entrant{p.ourMultiple(p.point), p.onPARI("(E, P, k) -> ellmul(E, P, k)")}
	}},
	{"curve.Curve.ScalarMult", "the generator of P-%d", nistSizes, 0, 0, func(bits int) []entrant {
		p := nistProblem(bits)
		k := p.scalar()
		return []entrant{
			p.ourMultiple(p.generator), p.onOpenSSL(openssl.MultipleOfGenerator, nil),
			checkedEntrant(ecdhName, func() *ecdh.PublicKey { return must(p.standard.NewPrivateKey(k)).PublicKey() },
				func(key *ecdh.PublicKey) *big.Int { return p.abscissa(key.Bytes()) }),
		}
	}},
	{"curve.Curve.Mul", "P-%d", nistSizes, 0, 0, func(bits int) []entrant {
		p := nistProblem(bits)
		return []entrant{
			pointEntrant(func() curve.Point { return p.curve.Mul(p.point, p.generator) }),
			p.onOpenSSL(openssl.PlusGenerator, nil), p.onPARI("(E, P, k, G) -> elladd(E, P, G)"),
		}
	}},
	{"curve.Curve.Square", "a random curve of %d bits", []int{64, 256, 1024}, 256, 2, func(bits int) []entrant {
		p := randomPointProblem(bits)
		return []entrant{pointEntrant(func() curve.Point { return p.curve.Square(p.point) }), p.onPARI("(E, P) -> elladd(E, P, P)")}
	}},
	{"curve.Curve.Inverse", "P-%d", []int{256, 521}, 0, 0, func(bits int) []entrant {
		p := nistProblem(bits)
		return []entrant{
			pointEntrant(func() curve.Point { return must(p.curve.Inverse(p.point)) }),
			p.onOpenSSL(openssl.Negative, nil), p.onPARI("(E, P) -> ellneg(E, P)"),
		}
	}},
	{"curve.Curve.ParsePoint, curve.Curve.NewPoint", "P-%d, uncompressed", nistSizes, 0, 0, func(bits int) []entrant {
		p := nistProblem(bits)
		data := p.point.Bytes()
		return append(p.parsers(data), checkedEntrant(ecdhName, func() *ecdh.PublicKey { return must(p.standard.NewPublicKey(data)) },
			func(key *ecdh.PublicKey) *big.Int { return p.abscissa(key.Bytes()) }))
	}},
	{"curve.Curve.ParsePoint", "P-%d, compressed", []int{224, 256, 521}, 0, 0, func(bits int) []entrant {
		p := nistProblem(bits)
		data, standard := p.point.BytesCompressed(), map[int]elliptic.Curve{224: elliptic.P224(), 256: elliptic.P256(), 521: elliptic.P521()}[bits]
		return append(p.parsers(data), goEntrant("crypto/elliptic", func() *big.Int {
			x, _ := elliptic.UnmarshalCompressed(standard, data)
			return x
		}))
	}},
	{"curve.New", "a prime of %d bits, with its test", []int{64, 256, 1024}, 256, 3, func(bits int) []entrant {
		p, a, b := randomPointProblem(bits).curve.Params()
		return []entrant{
			checkedEntrant(ourName, func() *curve.Curve { return must(curve.New(p, a, b)) }, curvePrime),
			pariEntrant("(p, a, b) -> if(ispseudoprime(p), ellinit([a, b], p))", fmt.Sprint(p, ",", a, ",", b), "E -> E.p"),
		}
	}},
	{"curve.Named", "P-%d", []int{256, 521}, 0, 0, func(bits int) []entrant {
		name := fmt.Sprint("P-", bits)
		return []entrant{checkedEntrant(ourName, func() *curve.Curve { return must(curve.Named(name)) }, curvePrime)}
	}},
	{"curve.Point.String", "a random curve of %d bits", []int{256, 1024}, 256, 2, func(bits int) []entrant {
		p := randomPointProblem(bits)
		x, y := p.point.XY()
		return []entrant{goEntrant(ourName, p.point.String), pariEntrant("P -> Str(P)", gpList([]*big.Int{x, y}), "")}
	}},
	{"binpow curve", "a random curve of 256 bits, k of %d", []int{256, 100_000}, 10_000, 1, func(bits int) []entrant {
		p, k := randomPointProblem(256), seeded(bits)
		prime, a, b := p.curve.Params()
		x, y := p.point.XY()
		return []entrant{
			commandEntrant("curve", "--p", prime.String(), "--a", a.String(), "--b", b.String(), "--point", fmt.Sprint(x, ",", y), k.String()),
			gpEntrant(fmt.Sprintf("print(lift(ellmul(ellinit([%v, %v], %v), [%v, %v], %v)))", a, b, prime, x, y, k)),
		}
	}},
}

// A pointProblem is a point and a scalar. The answer of an entrant is the x of a point, since that is all that ECDH gives.
type pointProblem struct {
	curve            *curve.Curve
	point, generator curve.Point
	k                *big.Int

	name     string     // OpenSSL's, for a named curve
	standard ecdh.Curve // or nil
}

func newPointProblem(name string) pointProblem {
	c := must(curve.Named(name))
	g, order := c.Generator()
	r := fullShape(order.BitLen()).source()
	point, k := must(c.ScalarMult(g, random(r, 100))), random(r, 2*order.BitLen())
	return pointProblem{curve: c, point: point, generator: g, k: k.Mod(k, order), name: name}
}

func nistProblem(bits int) pointProblem {
	name := fmt.Sprintf("secp%dr1", bits)
	if bits == 256 {
		name = "prime256v1"
	}
	p := newPointProblem(name)
	p.standard = map[int]ecdh.Curve{256: ecdh.P256(), 384: ecdh.P384(), 521: ecdh.P521()}[bits]
	return p
}

// randomPointProblem finds b from a and the point.
func randomPointProblem(bits int) pointProblem {
	r := fullShape(bits).source()
	p, _, _ := paillierPrimes(r, 2*bits)
	a, x, y, b := random(r, bits), random(r, bits), random(r, bits), new(big.Int)
	b.Mul(x, x).Add(b, a).Mul(b, x).Sub(new(big.Int).Mul(y, y), b)
	c := must(curve.New(p, a, b))
	point := must(c.NewPoint(x, y))
	return pointProblem{curve: c, point: point, generator: point, k: random(r, bits)}
}

func curvePrime(c *curve.Curve) *big.Int {
	p, _, _ := c.Params()
	return p
}

func (p pointProblem) scalar() []byte {
	return p.k.FillBytes(make([]byte, len(curvePrime(p.curve).Bytes())))
}

// abscissa returns the x of a point in uncompressed SEC 1 form.
func (pointProblem) abscissa(data []byte) *big.Int {
	return new(big.Int).SetBytes(data[1 : 1+len(data)/2])
}

func pointEntrant(solve func() curve.Point) entrant {
	return checkedEntrant(ourName, solve, func(pt curve.Point) *big.Int {
		x, _ := pt.XY()
		return x
	})
}

func (p pointProblem) ourMultiple(pt curve.Point) entrant {
	return pointEntrant(func() curve.Point { return must(p.curve.ScalarMult(pt, p.k)) })
}

// multiples has OpenSSL twice, since with only the equation it takes variable time.
func (p pointProblem) multiples() []entrant {
	bare := openssl.NewCurve(p.name)
	bare.Anonymize()
	return []entrant{p.ourMultiple(p.point), p.onOpenSSL(openssl.Multiple, nil), p.onCurve(bare, openssl.Multiple, nil)}
}

func (p pointProblem) parsers(data []byte) []entrant {
	return []entrant{pointEntrant(func() curve.Point { return must(p.curve.ParsePoint(data)) }), p.onOpenSSL(openssl.Parse, data)}
}

func (p pointProblem) byECDH() entrant {
	private, public := must(p.standard.NewPrivateKey(p.scalar())), must(p.standard.NewPublicKey(p.point.Bytes()))
	return checkedEntrant(ecdhName, func() []byte { return must(private.ECDH(public)) }, new(big.Int).SetBytes)
}

func (p pointProblem) onOpenSSL(operation openssl.PointOperation, data []byte) entrant {
	return p.onCurve(openssl.NewCurve(p.name), operation, data)
}

func (p pointProblem) onCurve(c *openssl.Curve, operation openssl.PointOperation, data []byte) entrant {
	c.Set(p.point.Bytes(), p.k)
	return loopingEntrant(opensslName, func(passes int) { c.Repeat(operation, data, passes) }, func() *big.Int { return p.abscissa(c.Answer()) }, c.Free)
}

// onPARI times a function of the curve, the point, the scalar and the generator, or of the first few of those.
func (p pointProblem) onPARI(function string) entrant {
	prime, a, b := p.curve.Params()
	point := func(pt curve.Point) string {
		x, y := pt.XY()
		return fmt.Sprintf("Mod([%v, %v], %v)", x, y, prime)
	}
	arguments := []string{fmt.Sprintf("ellinit([%v, %v], %v)", a, b, prime), point(p.point), p.k.String(), point(p.generator)}
	parameters, _, _ := strings.Cut(function, "->")
	return pariEntrant(function, strings.Join(arguments[:strings.Count(parameters, ",")+1], ","), "P -> lift(P[1])")
}
