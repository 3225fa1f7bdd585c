package main

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/modexp"
)

var rootCalls = []call{
	{"modexp.NewFactored", "two primes of %d bits, with their tests", []int{60, 128, 1024}, 128, 3, func(bits int) []entrant {
		ps := seededPrimes(bits, 2)
		return []entrant{
			goEntrant(ourName, func() *big.Int { return truth(factoredOf(1, ps...) != nil) }),
			pariEntrant("(p, q) -> ispseudoprime(p) && ispseudoprime(q) && Mod(p, q)^-1", fmt.Sprint(ps[0], ",", ps[1]), ""),
		}
	}},
	{"modexp.Factored.Exp", "two primes of %d bits", []int{60, 128, 1024}, 256, 3, func(bits int) []entrant {
		ps, xs, z := seededPrimes(bits, 2), seededOdds(2*bits-2, 2), new(big.Int)
		f := factoredOf(1, ps...)
		return []entrant{
			goEntrant(ourName, func() *big.Int { return must(f.Exp(z, xs[0], xs[1])) }),
			pariEntrant("(x, y, p, q) -> chinese(Mod(x, p)^(y % (p - 1)), Mod(x, q)^(y % (q - 1)))", strings.Trim(gpList(append(xs, ps...)), "[]"), "lift"),
		}
	}},
	{"modexp.Factored.Root", "a square root mod 256 bits, with 2^%d in p - 1", []int{1, 2, 3, 32, 96, 192, 250}, 0, 0, func(s int) []entrant {
		return squareRootEntrants(256, s)
	}},
	{"modexp.Factored.Root", "a square root mod %d bits, with half of them a power of two in p - 1", []int{60, 2048}, 256, 3, func(bits int) []entrant {
		return squareRootEntrants(bits, bits/2)
	}},
	{"modexp.Factored.Root", "a square root mod the power %d of a prime of 60 bits", []int{4, 400}, 100, 1.6, func(e int) []entrant {
		p, r := seededPrimes(60, 1)[0], seeded(59*e-1)
		f, x := factoredOf(e, p), new(big.Int).Mul(r, r)
		return []entrant{
			goEntrant(ourName, func() *big.Int { return rootOf(f.Root, x, big.NewInt(2)) }),
			pariEntrant("(x, p, e) -> my(r = truncate(sqrt(x + O(p^e)))); min(r, p^e - r)", fmt.Sprint(x, ",", p, ",", e), ""),
		}
	}},
	{"modexp.Factored.AnyRoot", "a root of degree 3^5 mod %d bits, with 3^20 in p - 1", []int{60, 256, 2048}, 256, 3, func(bits int) []entrant {
		step, k := big.NewInt(2*3486784401), big.NewInt(243)
		p := new(big.Int).Mul(seeded(bits-step.BitLen()), step)
		for p.Add(p, big.NewInt(1)); !passesCheck(p); {
			p.Add(p, step)
		}
		f, x := factoredOf(1, p), modexp.Exp(nil, seeded(bits-2), k, p)
		return []entrant{
			checkedEntrant(ourName, func() *big.Int { return rootOf(f.AnyRoot, x, k) }, func(r *big.Int) *big.Int { return new(big.Int).Exp(r, k, p) }),
			pariEntrant("x -> sqrtn(x, 243)", fmt.Sprintf("Mod(%v, %v)", x, p), "r -> lift(r^243)"),
		}
	}},
	{"modexp.Factored.Root", "the least of 2^%d roots mod 2^64 - 2^32 + 1", []int{4, 22}, 0, 0, func(n int) []entrant {
		p, k := new(big.Int).SetUint64(1<<64-1<<32+1), shifted(big.NewInt(1), n)
		f, x := factoredOf(1, p), modexp.Exp(nil, seeded(63), k, p)
		return []entrant{goEntrant(ourName, func() *big.Int { return rootOf(f.Root, x, k) })}
	}},
	{"binpow batch", "%d roots mod 998244353 whose degrees divide p - 1, with --any", []int{50, 5000}, 5000, 1, func(count int) []entrant {
		return batchRootEntrants(count, func(int) int64 { return 998244353 }, "--any")
	}},
	{"binpow batch", "%d least roots mod 998244353, where PARI gives any", []int{50, 5000}, 5000, 1, func(count int) []entrant {
		return batchRootEntrants(count, func(int) int64 { return 998244353 })
	}},
	{"binpow batch", "%d roots mod as many primes of 30 bits, with --any", []int{50, 5000}, 5000, 1, func(count int) []entrant {
		ps := seededPrimes(30, count)
		return batchRootEntrants(count, func(i int) int64 { return ps[i].Int64() }, "--any")
	}},
}

func factoredOf(power int, primes ...*big.Int) *modexp.Factored {
	var factors []modexp.Factor
	for _, p := range primes {
		factors = append(factors, modexp.Factor{Prime: p, Power: power})
	}
	return must(modexp.NewFactored(factors...))
}

func rootOf(find func(context.Context, *big.Int, *big.Int, *big.Int, func(_, _ uint64)) (*big.Int, bool, error), x, k *big.Int) *big.Int {
	root, _, err := find(context.Background(), nil, x, k, nil)
	return must(root, err)
}

// squareRootEntrants take several roots mod a prime of about the given bits, where 2^s divides p - 1 and no higher power does.
func squareRootEntrants(bits, s int) []entrant {
	p, two := primeOfForm(s, seeded(bits-s), 1), big.NewInt(2)
	f, xs := factoredOf(1, p), seededOdds(bits-1, max(2048/bits, 2))
	for _, x := range xs {
		x.Exp(x, two, p)
	}
	squares := func(roots []*big.Int) (zs []*big.Int) {
		for _, r := range roots {
			zs = append(zs, new(big.Int).Exp(r, two, p))
		}
		return zs
	}
	roots, z, x, m := make([]*big.Int, len(xs)), flint.NewIntegers(xs...), flint.NewIntegers(xs...), flint.NewIntegers(p)
	return meanOf(len(xs), []entrant{
		checkedEntrant(ourName, func() []*big.Int {
			for i, x := range xs {
				roots[i] = rootOf(f.Root, x, two)
			}
			return roots
		}, squares),
		loopingEntrant(flintName, func(passes int) { flint.SquareRoots(z, x, m, passes) },
			func() []*big.Int { return squares(z.Values()) }, func() { z.Free(); x.Free(); m.Free() }),
		pariEntrant("xs -> [sqrt(x) | x <- xs]", fmt.Sprintf("Mod(%s, %v)", gpList(xs), p), "rs -> [lift(r^2) | r <- rs]"),
	})
}

// batchRootEntrants read rows of a number, a degree that divides p - 1, and p. Their answer is the power of each root.
func batchRootEntrants(count int, primeOf func(row int) int64, flags ...string) []entrant {
	var ours, theirs strings.Builder
	ks, r := make([]*big.Int, count), fullShape(30).source()
	for i := range ks {
		p, k := primeOf(i), int64(1)
		for q, rest := int64(2), p-1; q < 100; q++ {
			powers := []int64{1}
			for ; rest%q == 0; rest /= q {
				powers = append(powers, q*powers[len(powers)-1])
			}
			k *= powers[r.IntN(len(powers))]
		}
		ks[i] = big.NewInt(k)
		x := modexp.Exp(nil, big.NewInt(1+r.Int64N(p-1)), ks[i], big.NewInt(p))
		fmt.Fprintf(&ours, "%v, 1/%d, %d\n", x, k, p)
		fmt.Fprintf(&theirs, "[%v, %d, %d]\n", x, k, p)
	}
	view := func(output string) string {
		var powers []*big.Int
		for i, text := range strings.Fields(output) {
			root, _ := new(big.Int).SetString(text, 10)
			powers = append(powers, root.Exp(root, ks[i], big.NewInt(primeOf(i))))
		}
		return fmt.Sprint(powers)
	}
	script := fmt.Sprintf("foreach(readvec(%q), v, print(lift(sqrtn(Mod(v[1], v[3]), v[2]))))\n", tempFile(theirs.String()))
	return []entrant{
		process{program: ourProgram(), args: append([]string{"batch"}, flags...), input: ours.String(), view: view}.entrant(ourName),
		process{program: "gp", args: []string{"--quiet", "--fast", "--stacksize", "64M"}, input: script, view: view}.entrant(pariName),
	}
}
