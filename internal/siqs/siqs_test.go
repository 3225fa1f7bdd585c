package siqs

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/primality"
	"github.com/binpow/binpow/internal/test/testnum"
)

// productOf returns a product of primes that has as many bits as they have together.
func productOf(src testnum.Source, lengths ...int) *big.Int {
	for {
		n, total := big.NewInt(1), 0
		for _, bits := range lengths {
			p := src.Uniform(bits)
			for p.SetBit(p, bits-1, 1); !p.ProbablyPrime(0); {
				p = testnum.Plus(p, 1)
			}
			n, total = n.Mul(n, p), total+bits
		}
		if n.BitLen() == total {
			return n
		}
	}
}

func TestSplit(t *testing.T) {
	src, most := testnum.New(1), 136
	if testing.Short() {
		most = 84
	}
	for bits := MinBits; bits <= most; bits++ {
		p := productOf(src, 20)
		square := new(big.Int).Mul(p, p)
		for _, n := range []*big.Int{
			productOf(src, bits/2, bits-bits/2), productOf(src, 5+bits%12, bits-5-bits%12), productOf(src, 17, 18, bits-35),
			square.Mul(square, productOf(src, bits-38)),
		} {
			if d, err := Split(t.Context(), n); err != nil || d == nil || d.BitLen() < 2 || d.Cmp(n) >= 0 || new(big.Int).Mod(n, d).Sign() != 0 {
				t.Fatalf("%v: %v, %v", n, d, err)
			}
		}
	}
}

// A whole split of the longest numbers takes minutes, so this checks their first relations.
func TestRelations(t *testing.T) {
	src := testnum.New(2)
	for _, tuning := range tunings {
		if testing.Short() && tuning.bits > 128 {
			break
		}
		n := productOf(src, tuning.bits/2, tuning.bits/2)
		base, _ := newFactorBase(n, tuning.primes)
		f := newFamily(base, tuning.interval)
		s, found := newSieve(f, tuning), 0
		for tried := 0; found < 8 && tried < 2000 && f.next(); tried++ {
			for r := range s.relations {
				value := big.NewInt(int64(r.large))
				for _, c := range r.columns {
					factor := int64(3*c) - 1 // -1 or 2
					if c >= firstPrimeColumn {
						factor = int64(base.primes[c-firstPrimeColumn])
					}
					value.Mul(value, big.NewInt(factor))
				}
				if found++; value.Add(value, base.kn).Cmp(new(big.Int).Mul(&r.y, &r.y)) != 0 {
					t.Fatalf("%v has the false relation %v", n, r)
				}
			}
		}
		if found < 8 {
			t.Errorf("%d bits: only %d relations", tuning.bits, found)
		}
	}
}

func TestSquareRoot(t *testing.T) {
	for _, p := range append(primality.OddPrimesBelow(300)[:50:50], 7681, 12289) {
		for x := range p {
			root, exists := squareRoot(x, p)
			if exists != (big.Jacobi(big.NewInt(int64(x)), big.NewInt(int64(p))) >= 0) || exists && root*root%p != x {
				t.Fatalf("the root of %d mod %d: %d, %v", x, p, root, exists)
			}
		}
	}
}

func TestSplitStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if d, err := Split(ctx, productOf(testnum.New(3), MaxBits/2, MaxBits/2)); d != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", d, err)
	}
}
