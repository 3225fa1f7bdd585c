package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/bench/internal/ntl"
	"github.com/binpow/binpow/poly"
)

// The moduli of coefficients, and the exponent or index of most rows.
const (
	transformPrime = 998244353
	contestPrime   = 1_000_000_007
	prime60        = 1<<60 - 93
	prime64        = 1<<64 - 59
	polyExponent   = 1_000_000_000_000_000_000
)

const polyPow = "poly.Modulus.Pow"

var polyCalls = slices.Concat([]call{
	{polyPow, "mod 2, dense, degree %d", []int{8, 127, 571, 4000, 40_000}, 40_000, 1.6, denseProblem(2, polyProblem.power)},
	{polyPow, "mod 2, sparse, degree %d", []int{127, 233, 571, 4000, 19937}, 0, 0, sparseProblem(2, polyProblem.power)},
	{polyPow, "x mod 2, dense, degree %d", []int{127, 4000}, 0, 0, denseProblem(2, polyProblem.powerOfX)},
	{polyPow, "x mod 2, sparse, degree %d", []int{127, 4000, 19937}, 0, 0, sparseProblem(2, polyProblem.powerOfX)},
	{polyPow, "mod 3, dense, degree %d", []int{2, 12, 40, 200, 1000, 5000}, 1000, 1.2, denseProblem(3, polyProblem.power)},
	{polyPow, "mod 3, sparse, degree %d", []int{97, 509}, 0, 0, sparseProblem(3, polyProblem.power)},
	{polyPow, "mod 65537, degree %d", []int{5, 24, 100}, 0, 0, denseProblem(65537, polyProblem.power)},
	{polyPow, "mod 10^9+7, degree %d", []int{2, 12, 40, 200, 2000}, 2000, 1.1, denseProblem(contestPrime, polyProblem.power)},
	{polyPow, "x mod 10^9+7, degree %d", []int{2, 12, 200}, 0, 0, denseProblem(contestPrime, polyProblem.powerOfX)},
	{polyPow, "mod 2^64-59, degree %d", []int{2, 12, 80, 200}, 0, 0, denseProblem(prime64, polyProblem.power)},
	{"poly.Modulus.Mul", "mod 2, degree %d", []int{127, 4000}, 100_000, 1.6, denseProblem(2, polyProblem.product)},
	{"poly.Modulus.Mul", "mod 10^9+7, degree %d", []int{2, 12, 1000}, 10_000, 1.1, denseProblem(contestPrime, polyProblem.product)},
	{"poly.Modulus.Square", "mod 10^9+7, degree %d", []int{12, 1000}, 10_000, 1.1, denseProblem(contestPrime, polyProblem.square)},
	{"poly.NewModulus", "and a square, mod 2, degree %d", []int{127, 4000}, 100_000, 1.6, denseProblem(2, polyProblem.prepare)},
	{"poly.NewModulus", "and a square, mod 10^9+7, degree %d", []int{12, 1000}, 10_000, 1.1, denseProblem(contestPrime, polyProblem.prepare)},
	{"poly.Modulus.Inverse", "mod 2, degree %d", []int{127, 4000, 100_000}, 40_000, 1.6, denseProblem(2, polyProblem.inverse)},
	{"poly.Modulus.Inverse", "mod 3, degree %d", []int{12, 200, 5000}, 0, 0, denseProblem(3, polyProblem.inverse)},
	{"poly.Modulus.Inverse", "mod 10^9+7, degree %d", []int{2, 12, 200, 5000}, 5000, 1.2, denseProblem(contestPrime, polyProblem.inverse)},
	{"poly.NewSeries", "and an inverse, mod 998244353, %d terms", []int{12, 1000, 100_000}, 10_000, 1.1, denseProblem(transformPrime, polyProblem.seriesInverse)},
	{"poly.NewSeries", "and a power, mod 998244353, %d terms", []int{12, 100, 1000, 20_000}, 10_000, 1.1, denseProblem(transformPrime, polyProblem.seriesPower)},
	{"poly.NewField", "mod 2, sparse, degree %d", []int{8, 127, 571, 4000}, 0, 0, sparseProblem(2, polyProblem.field)},
	{"poly.NewField", "mod 2, dense, degree %d", []int{100, 1018}, 0, 0, cyclotomicProblem(2)},
	{"poly.NewField", "mod 3, dense, degree %d", []int{16, 198}, 0, 0, cyclotomicProblem(3)},
	{"poly.NewField", "mod 10^9+7, degree about %d", []int{4, 20, 200}, 100, 2, cyclotomicProblem(contestPrime)},
	{"poly.PowExact", "7 terms to the power %d", []int{5, 50, 500}, 500, 2, func(n int) []entrant { return exactPolyPower(7, n) }},
	{"poly.PowExact", "2 terms to the power %d", []int{20, 2000}, 0, 0, func(n int) []entrant { return exactPolyPower(2, n) }},
	{"poly.PowExact", "%d terms to the power 40", []int{20, 60, 300}, 100, 1.2, func(terms int) []entrant { return exactPolyPower(terms, 40) }},
	{"poly.PowExact", "%d terms cubed", []int{30, 10_000}, 0, 0, func(terms int) []entrant { return exactPolyPower(terms, 3) }},

	{"binpow poly", "a product of %d factors x + c mod 998244353", []int{20, 20_000}, 3000, 1.2, func(count int) []entrant {
		return polyProduct(count, transformPrime)
	}},
	{"binpow poly", "an exact product of %d factors x + c", []int{20, 2000}, 300, 2.2, func(count int) []entrant { return polyProduct(count, 0) }},
	{"binpow poly", "a power of x mod 998244353, degree %d", []int{10, 10_000}, 10_000, 1.1, func(d int) []entrant {
		f := gpList(append(randomResidues(d, transformPrime), 1))
		return []entrant{
			commandEntrant("poly", "[0,1]", fmt.Sprint(polyExponent), "--by", "@"+tempFile(f), "--mod", fmt.Sprint(transformPrime)),
			gpEntrant(fmt.Sprintf("print(Vecrev(liftall(Mod(x, Polrev(%s)*Mod(1, %d))^%d), %d))", f, transformPrime, polyExponent, d)),
		}
	}},
	{"binpow poly irreducible", "mod 2, degree %d", []int{8, 4000}, 0, 0, func(d int) []entrant {
		f := gpList(sparsePolynomial(2, d))
		passed := func(string) string { return "1" } // as its status says
		return []entrant{
			process{program: ourProgram(), args: []string{"poly", "irreducible", f, "--mod", "2"}, view: passed}.entrant(ourName),
			gpEntrant(fmt.Sprintf("print(polisirreducible(Polrev(%s)*Mod(1, 2)))", f)),
		}
	}},
}, recurrenceCalls)

// polyProduct writes out a product for the command, mod m unless that is 0. GP is given the roots, for its product tree.
func polyProduct(count int, m uint64) []entrant {
	constants, text := randomResidues(count, cmp.Or(m, 1000)), new(strings.Builder)
	for _, c := range constants {
		fmt.Fprintf(text, "(x+%d)", c)
	}
	args, factor := []string{"poly", "@" + tempFile(text.String()), "1", "--notation", "list"}, "x + c"
	if m != 0 {
		args, factor = append(args, "--mod", fmt.Sprint(m)), fmt.Sprintf("Mod(1, %d)*(x + c)", m)
	}
	return []entrant{commandEntrant(args...), gpEntrant(fmt.Sprintf("print(Vecrev(lift(vecprod([%s | c <- %s]))))", factor, gpList(constants)))}
}

// A polyProblem is two polynomials g and h mod a monic f, with coefficients mod a prime m.
type polyProblem struct {
	m       uint64
	f, g, h []uint64
}

// newPolyProblem draws a g that has an inverse, and the constant term 1.
func newPolyProblem(m uint64, f []uint64) polyProblem {
	d, ring := len(f)-1, must(poly.NewModulus(m, f))
	for skipped := d; ; skipped++ {
		random := randomResidues(skipped+2*d, m)[skipped:]
		random[0] = 1
		if _, err := ring.Inverse(random[:d]); err == nil {
			return polyProblem{m, f, random[:d], random[d:]}
		}
	}
}

func denseProblem(m uint64, entrants func(polyProblem) []entrant) func(int) []entrant {
	return func(d int) []entrant { return entrants(newPolyProblem(m, append(randomResidues(d, m), 1))) }
}

// sparseTails has the terms below the leading one of an irreducible polynomial, by modulus and degree.
var sparseTails = map[uint64]map[int]map[int]uint64{
	2: {
		8: {4: 1, 3: 1, 1: 1, 0: 1}, 127: {1: 1, 0: 1}, 233: {74: 1, 0: 1}, 571: {10: 1, 5: 1, 2: 1, 0: 1},
		4000: {31: 1, 18: 1, 17: 1, 0: 1}, 19937: {9842: 1, 0: 1},
	},
	3: {97: {12: 1, 0: 2}, 509: {151: 2, 0: 1}},
}

func sparsePolynomial(m uint64, d int) []uint64 {
	f := append(make([]uint64, d), 1)
	for degree, c := range sparseTails[m][d] {
		f[degree] = c
	}
	return f
}

func sparseProblem(m uint64, entrants func(polyProblem) []entrant) func(int) []entrant {
	return func(d int) []entrant { return entrants(newPolyProblem(m, sparsePolynomial(m, d))) }
}

// denseIrreducible returns 1 + y + … + y^d at y = x + 1 or x + 2, for the first d from least up at which that is irreducible
// mod m. It is if d + 1 is a prime of which m is a primitive root.
func denseIrreducible(m uint64, least int) []uint64 {
	for d := uint64(least); ; d++ {
		order := uint64(1)
		for x := m % (d + 1); x != 1 && order <= d; order++ {
			x = x * (m % (d + 1)) % (d + 1)
		}
		if order != d {
			continue
		} else if m == 2 {
			return slices.Repeat([]uint64{1}, int(d)+1)
		}
		f := make([]uint64, d+1)
		for range d + 1 { // Horner's rule
			for i := d; i > 0; i-- {
				f[i] = (2*f[i] + f[i-1]) % m
			}
			f[0] = (2*f[0] + 1) % m
		}
		return f
	}
}

func cyclotomicProblem(m uint64) func(int) []entrant {
	return func(d int) []entrant { return polyProblem{m: m, f: denseIrreducible(m, d)}.field() }
}

func (p polyProblem) degree() int         { return len(p.f) - 1 }
func (p polyProblem) ring() *poly.Modulus { return must(poly.NewModulus(p.m, p.f)) }

// against returns our entrant, and one for each operation of the peers. Their results have the given length.
// Mod 2, FLINT is far behind NTL and is left out.
func (p polyProblem) against(length int, ours func() []uint64, byNTL []ntl.Operation, byFLINT ...flint.PolyOperation) []entrant {
	es := []entrant{goEntrant(ourName, ours)}
	for _, op := range byNTL {
		if p.m <= ntl.MaxModulus {
			q := ntl.NewQuotient(p.m, p.f, p.g, p.h, polyExponent)
			es = append(es, loopingEntrant(ntlName, func(passes int) { q.Run(op, passes) }, func() []uint64 { return q.Result(length) }, q.Free))
		}
	}
	for _, op := range byFLINT {
		if p.m != 2 {
			q := flint.NewQuotient(p.m, p.f, p.g, p.h, polyExponent)
			es = append(es, loopingEntrant(flintName, func(passes int) { q.Run(op, passes) }, func() []uint64 { return q.Result(length) }, q.Free))
		}
	}
	return es
}

func (p polyProblem) power() []entrant {
	ring, n := p.ring(), big.NewInt(polyExponent)
	byFLINT := []flint.PolyOperation{flint.PolyPower}
	if slices.Equal(p.f, sparsePolynomial(p.m, p.degree())) {
		byFLINT = append(byFLINT, flint.PolyFieldPower)
	}
	return p.against(p.degree(), func() []uint64 { return must(ring.Pow(p.g, n)) }, []ntl.Operation{ntl.Power}, byFLINT...)
}

func (p polyProblem) powerOfX() []entrant {
	ring, x, n := p.ring(), []uint64{0, 1}, big.NewInt(polyExponent)
	return p.against(p.degree(), func() []uint64 { return must(ring.Pow(x, n)) }, []ntl.Operation{ntl.PowerOfX}, flint.PolyPowerOfX)
}

func (p polyProblem) product() []entrant {
	ring := p.ring()
	return p.against(p.degree(), func() []uint64 { return ring.Mul(p.g, p.h) }, []ntl.Operation{ntl.Product}, flint.PolyProduct)
}

func (p polyProblem) square() []entrant {
	ring := p.ring()
	return p.against(p.degree(), func() []uint64 { return ring.Square(p.g) }, []ntl.Operation{ntl.Square}, flint.PolySquare)
}

func (p polyProblem) prepare() []entrant {
	return p.against(p.degree(), func() []uint64 { return p.ring().Square(p.g) }, []ntl.Operation{ntl.Prepare}, flint.PolyPrepare)
}

func (p polyProblem) inverse() []entrant {
	ring := p.ring()
	return p.against(p.degree(), func() []uint64 { return must(ring.Inverse(p.g)) }, []ntl.Operation{ntl.Inverse}, flint.PolyInverse)
}

func (p polyProblem) seriesInverse() []entrant {
	ours := func() []uint64 { return must(must(poly.NewSeries(p.m, p.degree())).Inverse(p.g)) }
	return p.against(p.degree(), ours, []ntl.Operation{ntl.SeriesInverse}, flint.PolySeriesInverse)
}

func (p polyProblem) seriesPower() []entrant {
	n := big.NewInt(polyExponent)
	return p.against(p.degree(), func() []uint64 { return must(must(poly.NewSeries(p.m, p.degree())).Pow(p.g, n)) }, nil, flint.PolySeriesPower)
}

// field takes an irreducible f.
func (p polyProblem) field() []entrant {
	ours := func() []uint64 { return must(poly.NewField(p.m, p.f)).One()[:1] }
	return p.against(1, ours, []ntl.Operation{ntl.IteratedTest, ntl.DeterministicTest}, flint.PolyIrreducible)
}

// exactPolyPower raises a polynomial whose coefficients are from -9 to 9, and not 0.
func exactPolyPower(terms, n int) []entrant {
	g := make([]*big.Int, terms)
	for i, c := range randomResidues(terms, 18) {
		g[i] = big.NewInt(int64(c/2+1) * (1 - 2*int64(c%2)))
	}
	base, z := flint.NewIntegers(g...), flint.NewIntegers(make([]*big.Int, (terms-1)*n+1)...)
	digest := func(z []*big.Int) [sha256.Size]byte { return sha256.Sum256(fmt.Appendf(nil, "%x", z)) }
	return []entrant{
		checkedEntrant(ourName, func() []*big.Int { return must(poly.PowExact(context.Background(), g, big.NewInt(int64(n)), 0, nil)) }, digest),
		loopingEntrant(flintName, func(passes int) { flint.PolyPowerExact(z, base, uint64(n), passes) },
			func() [sha256.Size]byte { return digest(z.Values()) }, func() { base.Free(); z.Free() }),
	}
}
