package modexp_test

import (
	"context"
	"errors"
	"math/big"
	"sync"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/mod64"
	"github.com/binpow/binpow/modexp"
)

func mustFactored(t *testing.T, factors ...modexp.Factor) (*modexp.Factored, *big.Int) {
	t.Helper()
	f, err := modexp.NewFactored(factors...)
	if err != nil {
		t.Fatal(err)
	}
	m := big.NewInt(1)
	for _, factor := range factors {
		m.Mul(m, new(big.Int).Exp(factor.Prime, big.NewInt(int64(factor.Power)), nil))
	}
	return f, m
}

// Every root under small moduli, against trying each number in turn.
func TestLeastRoots(t *testing.T) {
	moduli := []int64{128, 243, 250, 256, 257, 343, 577, 648, 720, 1001}
	for m := int64(2); m < 100 && !testing.Short(); m++ {
		moduli = append(moduli, m)
	}
	for _, m := range moduli {
		var factors []modexp.Factor
		for p, rest := int64(2), m; rest > 1; p++ {
			for ; rest%p == 0; rest /= p {
				factors = append(factors, modexp.Factor{Prime: big.NewInt(p), Power: 1})
			}
		}
		f, modulus := mustFactored(t, factors...)
		for _, k := range []int64{1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 27, 64, 1 << 40, 3 << 40} {
			least := map[int64]int64{}
			for r := m - 1; r >= 0; r-- {
				least[new(big.Int).Exp(big.NewInt(r), big.NewInt(k), modulus).Int64()] = r
			}
			for x := range m {
				z := big.NewInt(x - m)
				got, isLeast, err := f.Root(t.Context(), z, z, big.NewInt(k), nil)
				if want, exists := least[x]; exists && (err != nil || got != z || !isLeast || z.Int64() != want) ||
					!exists && (!errors.Is(err, modexp.ErrNoRoot) || z.Int64() != x-m) {
					t.Fatalf("root %d of %d mod %d: %v, %v, %v; want %d, which exists: %v", k, x, m, got, isLeast, err, want, exists)
				}
				got, isLeast, err = f.AnyRoot(t.Context(), nil, big.NewInt(x), big.NewInt(k), nil)
				if want, exists := least[x]; !exists && !errors.Is(err, modexp.ErrNoRoot) ||
					exists && (err != nil || got.Int64() >= m || isLeast && got.Int64() != want || z.Exp(got, big.NewInt(k), modulus).Int64() != x) {
					t.Fatalf("any root %d of %d mod %d: %v, %v, %v; the least is %d, which exists: %v", k, x, m, got, isLeast, err, want, exists)
				}
			}
		}
	}
}

// primeAbove returns the least prime that is 1 mod step, and has more than the given bits.
func primeAbove(step *big.Int, bits int) *big.Int {
	p := testnum.Plus(new(big.Int).Mul(step, testnum.Pow2(max(bits-step.BitLen(), 1))), 1)
	for !p.ProbablyPrime(0) {
		p.Add(p, step)
	}
	return p
}

func TestRootsOfLongNumbers(t *testing.T) {
	src, rounds := testnum.New(1), 150
	if testing.Short() {
		rounds = 15
	}
	for range rounds {
		q := big.NewInt([]int64{2, 2, 3, 6, 35, 1009, 65537}[src.IntN(7)])
		step := new(big.Int).Exp(q, big.NewInt(1+src.Int64N(120/int64(q.BitLen()))), nil)
		p := primeAbove(step, src.IntN(200))
		f, m := mustFactored(t, modexp.Factor{Prime: p, Power: 1 + src.IntN(3)}, modexp.Factor{Prime: big.NewInt(2 + src.Int64N(2)), Power: 1 + src.IntN(90)})
		k, r := new(big.Int).Exp(q, big.NewInt(1+src.Int64N(2)*src.Int64N(30)), nil), src.Below(m.BitLen()-1)
		if src.IntN(8) == 0 {
			k.Mul(k, p)
		}
		root := f.Root
		if count := new(big.Int).GCD(nil, nil, k, testnum.Plus(p, -1)); count.BitLen() > 12 && count.BitLen() < 24 || src.IntN(4) == 0 {
			root = f.AnyRoot // which also serves where the roots are slow to compare
		}
		x := new(big.Int).Exp(r, k, m)
		got, least, err := root(t.Context(), nil, x, k, nil)
		if err != nil || new(big.Int).Exp(got, k, m).Cmp(x) != 0 || got.Cmp(m) >= 0 || least && got.Cmp(r) > 0 {
			t.Fatalf("root %v of %v^%[1]v mod %[3]v: %v, %v, %v", k, r, m, got, least, err)
		}
	}
}

func TestRootsTooManyToCompare(t *testing.T) {
	k := testnum.Pow2(30)
	f, p := mustFactored(t, modexp.Factor{Prime: primeAbove(k, 100), Power: 1})
	for r, want := range map[int64]bool{5: true, 1 << 50: false} {
		x := new(big.Int).Exp(big.NewInt(r), k, p)
		if got, least, err := f.Root(t.Context(), nil, x, k, nil); err != nil || least != want || least && got.Int64() != r || got.Exp(got, k, p).Cmp(x) != 0 {
			t.Errorf("from %d: %v, %v, %v", r, got, least, err)
		}
	}
}

// Which root comes back depends on how many small numbers are tried, so that must not depend on the processor.
func TestLastSmallRootTried(t *testing.T) {
	k := testnum.Pow2(30)
	f, p := mustFactored(t, modexp.Factor{Prime: primeAbove(k, 270), Power: 1})
	const last = 52801 // 2^27 / (31·(2·5² + 32)) + 1, for a k of 31 bits and a p of five times 64
	for r, want := range map[int64]bool{last: true, last + 1: false} {
		x := new(big.Int).Exp(big.NewInt(r), k, p)
		if got, least, err := f.Root(t.Context(), nil, x, k, nil); err != nil || least != want || (got.Cmp(big.NewInt(r)) == 0) != want {
			t.Errorf("from %d: %v, %v, %v", r, got, least, err)
		}
	}
}

func TestRootErrors(t *testing.T) {
	q := primeAbove(big.NewInt(2), 50)
	f, p := mustFactored(t, modexp.Factor{Prime: primeAbove(new(big.Int).Mul(q, q), 0), Power: 1})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for i, c := range []struct {
		f    *modexp.Factored
		ctx  context.Context
		k    *big.Int
		want error
	}{
		{nil, t.Context(), q, modexp.ErrZeroModulus},
		{f, t.Context(), new(big.Int), modexp.ErrArgument},
		{f, t.Context(), q, modexp.ErrArgument},
		{f, ended, big.NewInt(2), context.Canceled},
	} {
		if got, _, err := c.f.Root(c.ctx, nil, new(big.Int).Exp(big.NewInt(3), c.k, p), c.k, nil); got != nil || !errors.Is(err, c.want) {
			t.Errorf("case %d: %v, %v", i, got, err)
		}
	}
}

// The powers of two cross the width of a table, the halving of a logarithm, and the change to a Lucas sequence.
func TestSquareRoots(t *testing.T) {
	src, two := testnum.New(2), big.NewInt(2)
	goldilocks := new(big.Int).SetUint64(1<<64 - 1<<32 + 1) // whose roots of unity are powers of two
	primes := []*big.Int{goldilocks, big.NewInt(65537)}
	for _, c := range [][2]int{{1, 256}, {2, 256}, {3, 60}, {5, 100}, {9, 128}, {17, 64}, {96, 256}, {130, 0}, {150, 0}, {250, 0}, {400, 600}} {
		primes = append(primes, primeAbove(testnum.Pow2(c[0]), c[1]))
	}
	for _, p := range primes {
		f, _ := mustFactored(t, modexp.Factor{Prime: p, Power: 1})
		for _, x := range []*big.Int{two, big.NewInt(4), testnum.Plus(p, -1), src.Below(p.BitLen()), src.Below(p.BitLen()), src.Uniform(p.BitLen())} {
			got, least, err := f.Root(t.Context(), nil, x, two, nil)
			if big.Jacobi(x, p) == -1 {
				if !errors.Is(err, modexp.ErrNoRoot) {
					t.Errorf("%v has no root mod %v, but gives %v, %v", x, p, got, err)
				}
			} else if err != nil || !least || got.Cmp(new(big.Int).Rsh(p, 1)) > 0 || new(big.Int).Exp(got, two, p).Cmp(new(big.Int).Mod(x, p)) != 0 {
				t.Errorf("the root of %v mod %v: %v, %v, %v", x, p, got, least, err)
			}
		}
	}
}

// The degrees give few roots, which are compared, and many, of which the least is found by counting up.
func TestLeastOfManyRoots(t *testing.T) {
	src := testnum.New(3)
	for _, primes := range [][]int64{{786433}, {65537}, {87481}, {97, 7681}, {3, 5, 7, 11, 13, 17}, {257, 257}, {2, 2, 2, 12289}} {
		var factors []modexp.Factor
		for _, p := range primes {
			factors = append(factors, modexp.Factor{Prime: big.NewInt(p), Power: 1})
		}
		f, m := mustFactored(t, factors...)
		for _, k := range []uint64{3, 5, 12, 81, 240, 2187, 3 << 10, 1 << 13, 3 << 17} {
			x, want := mod64.Exp(src.Uint64(), k, m.Uint64()), uint64(0)
			for mod64.Exp(want, k, m.Uint64()) != x {
				want++
			}
			if got, least, err := f.Root(t.Context(), nil, new(big.Int).SetUint64(x), new(big.Int).SetUint64(k), nil); err != nil || !least || got.Uint64() != want {
				t.Errorf("root %d of %d mod %v: %v, %v, %v; want %d", k, x, m, got, least, err, want)
			}
		}
	}
}

// A root does not depend on those that were taken before it, or at the same time. The last prime's table is not kept.
func TestRootsAreRepeatable(t *testing.T) {
	const q = 16777259
	step := new(big.Int).Mul(big.NewInt(q*q), big.NewInt(1<<9*3*3*3*257*257))
	factor := modexp.Factor{Prime: primeAbove(step, 0), Power: 1}
	shared, p := mustFactored(t, factor)
	var all sync.WaitGroup
	for _, degree := range []int64{2, 4, 6, 9, 12, 257, 6 * 257, 2 * q} {
		fresh, _ := mustFactored(t, factor)
		all.Add(1)
		go func() {
			defer all.Done()
			k := big.NewInt(degree)
			for n := range int64(6) {
				x := new(big.Int).Exp(big.NewInt(n+2), k, p)
				x.Add(x, big.NewInt(n%2))
				cofactor := testnum.Plus(p, -1)
				exists := cofactor.Exp(x, cofactor.Quo(cofactor, k), p).BitLen() == 1
				a, _, errA := shared.AnyRoot(t.Context(), nil, x, k, nil)
				b, _, errB := fresh.AnyRoot(t.Context(), nil, x, k, nil)
				if exists && (errA != nil || errB != nil || a.Cmp(b) != 0 || a.Exp(a, k, p).Cmp(x) != 0) || !exists && !errors.Is(errA, modexp.ErrNoRoot) {
					t.Errorf("root %v of %v: %v, %v and %v, %v", k, x, a, errA, b, errB)
				}
			}
		}()
	}
	all.Wait()
}
