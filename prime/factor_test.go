package prime

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/binpow/binpow/internal/test/testenv"
	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/modexp"
)

// primeOf returns a prime of about the given bit length, by math/big's test.
func primeOf(src testnum.Source, bits int) *big.Int {
	p := src.Uniform(bits)
	for p.SetBit(p, bits-1, 1); !p.ProbablyPrime(0); {
		p.Add(p, one)
	}
	return p
}

func valueOf(factors []modexp.Factor) *big.Int {
	n := big.NewInt(1)
	for _, f := range factors {
		n.Mul(n, new(big.Int).Exp(f.Prime, big.NewInt(int64(f.Power)), nil))
	}
	return n
}

// expectFactors needs no list to compare with, since there is only one rising list of primes for each product.
func expectFactors(t *testing.T, n *big.Int) {
	t.Helper()
	var done, total uint64
	saved := new(big.Int).Set(n)
	factors, err := Factor(t.Context(), n, func(d, all uint64) { done, total = d, all })
	if err != nil || valueOf(factors).Cmp(saved) != 0 || n.Cmp(saved) != 0 || done != total {
		t.Fatalf("%v: %v, %v, after %d of %d", saved, factors, err, done, total)
	}
	for i, f := range factors {
		if !f.Prime.ProbablyPrime(0) || f.Power < 1 || i > 0 && factors[i-1].Prime.Cmp(f.Prime) >= 0 {
			t.Fatalf("%v: %v", n, factors)
		}
	}
}

func TestFactor(t *testing.T) {
	src, rounds := testnum.New(1), 400
	if testing.Short() {
		rounds = 30
	}
	for n := range int64(10 * rounds) {
		expectFactors(t, big.NewInt(n+1))
	}
	for range rounds {
		expectFactors(t, src.Exactly(1+src.IntN(72)))
		expectFactors(t, new(big.Int).Mul(primeOf(src, 11), primeOf(src, 11+src.IntN(3))))
		var factors []modexp.Factor
		for range 1 + src.IntN(4) {
			factors = append(factors, modexp.Factor{Prime: primeOf(src, 2+src.IntN(33)), Power: 1 + src.IntN(3)*src.IntN(3)})
		}
		expectFactors(t, valueOf(append(factors, modexp.Factor{Prime: primeOf(src, 2+src.IntN(150)), Power: 1 + src.IntN(3)})))
	}
	for bits := 26; bits < 26+rounds/10; bits++ { // from one word, over the stages that the sieve follows
		expectFactors(t, new(big.Int).Mul(primeOf(src, bits), primeOf(src, bits+1)))
	}
	for bits := 11; bits < 26; bits++ { // a curve may find all of these at once
		n := big.NewInt(1)
		for range 3 + bits%2*20 {
			n.Mul(n, primeOf(src, bits))
		}
		expectFactors(t, n)
	}
	expectFactors(t, valueOf([]modexp.Factor{{Prime: big.NewInt(10), Power: 20000}, {Prime: big.NewInt(1_000_003), Power: 3 * 101}}))
	expectFactors(t, testnum.Plus(testnum.Pow2(256), 1)) // its smaller factor has 51 bits
}

func TestFactorAgainstPARI(t *testing.T) {
	src, ns := testnum.New(6), make([]*big.Int, 150)
	var script strings.Builder
	for i := range ns {
		ns[i] = testnum.Plus(src.Exactly(2+src.IntN(84)), 1)
		fmt.Fprintf(&script, "f = factor(%v); print(strjoin(vector(#f~, i, Str(\"{\", f[i,1], \" \", f[i,2], \"}\")), \" \"))\n", ns[i])
	}
	for i, want := range testenv.PARI(t, script.String(), len(ns)) {
		if got, err := Factor(t.Context(), ns[i], nil); fmt.Sprint(got) != "["+want+"]" {
			t.Errorf("%v: %v, %v; PARI has %s", ns[i], got, err, want)
		}
	}
}

// Each method is tried by itself, on a number that it should split.
func TestMethods(t *testing.T) {
	src := testnum.New(2)
	long := primeOf(src, 200)
	on := func(p, q *big.Int) *splitter { return newSplitter(t.Context(), new(big.Int).Mul(p, q)) }
	if p := big.NewInt(65_521); fmt.Sprint(on(p, long).rho()) != p.String() {
		t.Error("rho misses a factor of 16 bits")
	}

	// smooth returns a prime p, for which p - 1 has the largest prime factor given.
	smooth := func(largest int64) *big.Int {
		p := new(big.Int)
		for k := int64(2); !p.ProbablyPrime(0); k += 2 {
			p.Add(one, p.Mul(big.NewInt(k*largest), product([]uint32{997, 991, 983, 977, 971, 967, 953, 947})))
		}
		return p
	}
	p, q := smooth(4993), smooth(4999)
	if m := newMinusOne(on(p, long)); m.extend(4993) != nil || fmt.Sprint(m.extend(4994)) != p.String() {
		t.Error("p - 1 does not find a factor just when the bound allows")
	}
	if got := newMinusOne(on(p, q)).extend(9000); fmt.Sprint(got) != p.String() {
		t.Errorf("p - 1 gives %v where both factors are smooth", got)
	}
}

// A curve must find p if the order of its point mod p is smooth but for one prime in the second stage's range.
func TestCurvesFindWhatTheyShould(t *testing.T) {
	const p, bound = 1_000_003, 300
	s := newSplitter(t.Context(), new(big.Int).Mul(big.NewInt(p), primeOf(testnum.New(3), 100)))
	scalar, isSquare := product(primePowers(0, bound)), make([]bool, p)
	for x := range int64(p) {
		isSquare[x*x%p] = true
	}
	var secondStages int
	for seed := int64(6); seed < 18; seed++ {
		u, v := seed*seed-5, 4*seed
		over := func(x, y int64) int64 {
			return (x%p + p) * new(big.Int).ModInverse(big.NewInt(y), big.NewInt(p)).Int64() % p
		}
		a := (over((v-u)*(v-u)*(v-u)*(3*u+v), 4*u*u*u*v) + p - 2) % p
		cubic := func(x int64) int64 { return ((x+a)*x + 1) % p * x % p }
		order, kind := int64(1), isSquare[cubic(over(u*u*u, v*v*v))]
		for x := range int64(p) {
			if y := cubic(x); y == 0 {
				order++
			} else if isSquare[y] == kind {
				order += 2
			}
		}
		rest := big.NewInt(order)
		rest.Quo(rest, new(big.Int).GCD(nil, nil, rest, scalar))
		isDue := rest.Cmp(one) == 0
		if rest.ProbablyPrime(0) && bound < rest.Int64() && rest.Int64() < secondStageReach*bound {
			isDue = true
			secondStages++
		}
		if found := s.curve(seed, scalar, bound); order%12 != 0 || isDue && fmt.Sprint(found) != fmt.Sprint(p) {
			t.Errorf("seed %d has the order %d, and finds %v", seed, order, found)
		}
	}
	if secondStages == 0 {
		t.Error("no curve needed its second stage")
	}
}

func TestFactorStops(t *testing.T) {
	src := testnum.New(4)
	hard := new(big.Int).Mul(primeOf(src, 300), primeOf(src, 300))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	factors, err := Factor(ctx, new(big.Int).Mul(hard, big.NewInt(12*1_000_003)), func(_, _ uint64) {
		if calls++; calls == 3 {
			time.AfterFunc(50*time.Millisecond, cancel)
		}
	})
	if !errors.Is(err, context.Canceled) || fmt.Sprint(factors) != "[{2 2} {3 1} {1000003 1}]" {
		t.Errorf("%v, %v", factors, err)
	}
	if slices.ContainsFunc([]*big.Int{nil, new(big.Int), big.NewInt(-6)}, func(n *big.Int) bool {
		_, err := Factor(t.Context(), n, nil)
		return !errors.Is(err, ErrArgument)
	}) {
		t.Error("a number below 1 is not refused")
	}
}

// BenchmarkFactor splits products of two primes. The time varies widely from one to the next, so it goes round many.
func BenchmarkFactor(b *testing.B) {
	for _, bits := range [][2]int{{32, 32}, {50, 78}, {50, 462}, {50, 1998}, {64, 64}} {
		src := testnum.New(5)
		b.Run(fmt.Sprintf("bits=%d+%d", bits[0], bits[1]), func(b *testing.B) {
			ns, long := make([]*big.Int, 256), primeOf(src, bits[1])
			for i := range ns {
				ns[i] = new(big.Int).Mul(primeOf(src, bits[0]), long)
				if bits[1] <= 64 {
					long = primeOf(src, bits[1])
				}
			}
			for i := 0; b.Loop(); i++ {
				if factors, err := Factor(b.Context(), ns[i%len(ns)], nil); len(factors) != 2 {
					b.Fatal(factors, err)
				}
			}
		})
	}
}
