package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/bench/internal/ntl"
	"github.com/binpow/binpow/mod64"
	"github.com/binpow/binpow/recurrence"
)

const recurrenceTerm = "recurrence.Recurrence.Term"

var recurrenceCalls = []call{
	{recurrenceTerm, "mod 10^9+7, order %d", []int{2, 12, 200, 5000}, 5000, 1.1, func(d int) []entrant { return newWordRecurrence(contestPrime, d).term() }},
	{recurrenceTerm, "mod 2, order %d", []int{32, 20_000}, 0, 0, func(d int) []entrant { return newWordRecurrence(2, d).term() }},
	{recurrenceTerm, "mod 256 bits, order %d", []int{3, 12, 13, 200}, 100, 1.2, longRecurrence},
	{recurrenceTerm, "order 3, exact term %d", []int{100, 1_000_000}, 1_000_000, 1.2, func(n int) []entrant {
		r := recurrence.Recurrence{Coeffs: bigs(1, 1, 1), Init: bigs(0, 0, 1)}
		return []entrant{
			goEntrant(ourName, func() *big.Int { return must(r.Term(big.NewInt(int64(n)), nil)) }),
			pariEntrant("(x, n) -> polcoef(lift(x^n), 2)", fmt.Sprint("Mod(x, x^3-x^2-x-1),", n), ""),
		}
	}},
	{"recurrence.Recurrence.Fraction", "order 2, term -%d", []int{100, 20_000}, 20_000, 1.6, func(n int) []entrant {
		r := recurrence.Recurrence{Coeffs: bigs(1, 3), Init: bigs(0, 1)}
		return []entrant{
			goEntrant(ourName, func() *big.Rat {
				return must(r.Fraction(context.Background(), big.NewInt(int64(-n)), recurrence.Fastest, nil))
			}),
			pariEntrant("(x, n) -> polcoef(lift(x^n), 1)", fmt.Sprint("Mod(x, x^2-x-3),", -n), ""),
		}
	}},
	{"recurrence.Rational.Term", "order 2, term %d", []int{100, 20_000}, 20_000, 1.6, func(n int) []entrant {
		r := recurrence.Rational{Coeffs: []*big.Rat{big.NewRat(1, 3), big.NewRat(2, 5)}, Init: []*big.Rat{nil, big.NewRat(1, 1)}}
		return []entrant{
			goEntrant(ourName, func() *big.Rat {
				return must(r.Term(context.Background(), big.NewInt(int64(n)), recurrence.Fastest, nil))
			}),
			pariEntrant("(x, n) -> polcoef(lift(x^n), 1)", fmt.Sprint("Mod(x, x^2-x/3-2/5),", n), ""),
		}
	}},
	{"recurrence.Fibonacci", "exact F(%d)", []int{90, 10_000, 1_000_000}, 1_000_000, 1.2, func(n int) []entrant {
		return append(forEachGMP(func(b *gmp.Build) entrant {
			theirs := b.NewExactPower()
			return loopingEntrant(gmpName, func(passes int) {
				for range passes {
					theirs.Fibonacci(uint64(n))
				}
			}, theirs.Value, theirs.Free)
		}), goEntrant(ourName, func() *big.Int { return must(recurrence.Fibonacci(big.NewInt(int64(n)), nil)) }))
	}},
	{"recurrence.Lucas", "an index and a modulus of %d bits", []int{60, 256, 2048}, 1024, 2.6, func(bits int) []entrant {
		m := seeded(bits)
		n := new(big.Int).Rsh(m, 1)
		return []entrant{
			goEntrant(ourName, func() *big.Int { return must(recurrence.Lucas(n, m)) }),
			pariEntrant("(x, n) -> trace(x^n)", fmt.Sprintf("Mod(Mod(1, %v)*x, x^2-x-1), %v", m, n), "lift"),
		}
	}},
	{"recurrence.Find, recurrence.Shortest", "mod 10^9+7, order %d", []int{8, 200, 10_000}, 5000, 1.2, func(d int) []entrant {
		return findRecurrence(contestPrime, d)
	}},
	{"recurrence.Find", "mod 2, order %d", []int{64, 5000}, 0, 0, func(d int) []entrant { return findRecurrence(2, d) }},
	{"recurrence.Find", "exact, order %d", []int{4, 60}, 40, 2.2, func(d int) []entrant {
		terms := exactTerms(d)
		return []entrant{
			goEntrant(ourName, func() []*big.Int { r, _, err := recurrence.Find(terms, nil); return must(r, err).Coeffs }),
			padeEntrant(terms, d),
		}
	}},
	{"recurrence.FindRational, recurrence.ShortestRational", "order %d", []int{4, 40}, 10, 3.5, func(d int) []entrant {
		terms := make([]*big.Rat, 2*d)
		for i, x := range randomResidues(2*d, 1000) {
			terms[i] = big.NewRat(int64(x), 1)
		}
		return []entrant{
			checkedEntrant(ourName, func() recurrence.Rational {
				r, _, err := recurrence.FindRational(context.Background(), terms, nil)
				return must(r, err)
			}, func(r recurrence.Rational) string { return strings.ReplaceAll(gpList(r.Coeffs)+",", "/1,", ",") }),
			padeEntrant(terms, d),
		}
	}},

	{"binpow recurrence", "mod 998244353 from files, order %d", []int{1000, 100_000}, 100_000, 1.1, func(d int) []entrant {
		r := newWordRecurrence(transformPrime, d)
		file := func(xs []*big.Int) string { return "@" + tempFile(strings.Trim(fmt.Sprintln(xs), "[]\n")+"\n") }
		return []entrant{
			commandEntrant("recurrence", fmt.Sprint(polyExponent), "--coeffs", file(r.Coeffs), "--init", file(r.Init), "--mod", fmt.Sprint(r.m)),
			r.byNTL(),
		}
	}},
	{"binpow fib", "F(%d) in full", []int{100, 10_000_000}, 1_000_000, 1.2, func(n int) []entrant {
		return []entrant{commandEntrant("fib", fmt.Sprint(n)), gpEntrant(fmt.Sprintf("print(fibonacci(%d))", n))}
	}},
}

func bigs[T int | uint64](xs ...T) []*big.Int {
	z := make([]*big.Int, len(xs))
	for i, x := range xs {
		z[i] = new(big.Int).SetUint64(uint64(x))
	}
	return z
}

// A wordRecurrence is a random one mod a prime.
type wordRecurrence struct {
	recurrence.Recurrence
	m       uint64
	f, init []uint64 // f is the characteristic polynomial
}

func newWordRecurrence(m uint64, d int) wordRecurrence {
	random := randomResidues(2*d, m)
	r := wordRecurrence{m: m, f: slices.Concat(random[:d], []uint64{1}), init: random[d:]}
	for _, c := range slices.Backward(random[:d]) {
		r.Coeffs = append(r.Coeffs, new(big.Int).SetUint64((m-c)%m))
	}
	r.Init = bigs(r.init...)
	return r
}

// byNTL prepares f each time, and is spared the time of the inner product.
func (r wordRecurrence) byNTL() entrant {
	q := ntl.NewQuotient(r.m, r.f, nil, nil, polyExponent)
	return loopingEntrant(ntlName, func(passes int) { q.Run(ntl.NewPowerOfX, passes) }, func() (sum uint64) {
		for i, weight := range q.Result(len(r.init)) {
			sum = (sum + mod64.Mul(weight, r.init[i], r.m)) % r.m
		}
		return sum
	}, q.Free)
}

func (r wordRecurrence) term() []entrant {
	n, m := big.NewInt(polyExponent), new(big.Int).SetUint64(r.m)
	return []entrant{
		goEntrant(ourName, func() *big.Int { return must(r.Term(n, m)) }), r.byNTL(),
		pariEntrant("(x, n, a) -> Vecrev(lift(x^n), #a) * a~", fmt.Sprintf("Mod(x, Polrev(%s)*Mod(1, %v)), %v, %s", gpList(r.f), m, n, gpList(r.init)), "lift"),
	}
}

func longRecurrence(d int) []entrant {
	m, n, source := seeded(256), big.NewInt(polyExponent), fullShape(d).source()
	var r recurrence.Recurrence
	for range d {
		r.Coeffs, r.Init = append(r.Coeffs, random(source, 255)), append(r.Init, random(source, 255))
	}
	return []entrant{
		goEntrant(ourName, func() *big.Int { return must(r.Term(n, m)) }),
		pariEntrant("(x, n, a) -> Vecrev(lift(x^n), #a) * a~", fmt.Sprintf("Mod(x, (x^%d - Pol(%s))*Mod(1, %v)), %v, %s", d, gpList(r.Coeffs), m, n, gpList(r.Init)), "lift"),
	}
}

// findRecurrence takes 2d random terms that have a rule of order d. The answer is its characteristic polynomial.
func findRecurrence(m uint64, d int) []entrant {
	p := new(big.Int).SetUint64(m)
	for skipped := 0; ; skipped++ {
		words := randomResidues(skipped+2*d, m)[skipped:]
		terms := bigs(words...)
		if r, _, _ := recurrence.Find(terms, p); len(r.Coeffs) != d {
			continue
		}
		q := ntl.NewQuotient(m, append(make([]uint64, d), 1), words, nil, 0)
		return []entrant{
			checkedEntrant(ourName, func() []*big.Int { r, _, err := recurrence.Find(terms, p); return must(r, err).Coeffs }, func(coeffs []*big.Int) (f []uint64) {
				for _, c := range slices.Backward(coeffs) {
					f = append(f, (m-c.Uint64())%m)
				}
				return f
			}),
			loopingEntrant(ntlName, func(passes int) { q.Run(ntl.MinimalPolynomial, passes) }, func() []uint64 { return q.Result(d) }, q.Free),
		}
	}
}

// exactTerms returns the first 2d + 1 terms of a recurrence of order d, with coefficients from 1 to 9.
func exactTerms(d int) []*big.Int {
	coeffs, terms := randomResidues(d, 9), bigs(append(make([]int, d-1), 1)...)
	for len(terms) <= 3*d {
		next := new(big.Int)
		for i, c := range coeffs {
			next.Add(next, new(big.Int).Mul(big.NewInt(int64(c+1)), terms[len(terms)-1-i]))
		}
		terms = append(terms, next)
	}
	return terms[d:]
}

// padeEntrant finds the coefficients of a rule of order d, from the denominator of the terms' series.
func padeEntrant[T any](terms []T, d int) entrant {
	return pariEntrant("(s, d) -> bestapprPade(s, d)", fmt.Sprintf("Ser(%s), %d", gpList(terms), d), "f -> my(q = Vecrev(denominator(f))); -q[^1] / q[1]")
}
