//go:build !race

// The race detector makes sync.Pool drop items at random.

package modexp_test

import (
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/test/testkernel"
	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/modexp"
)

// steadyAllocations counts the allocations of work. It counts again if there are some, since
// the few timings that choose a kernel allocate, and so does the winner's set-up.
func steadyAllocations(work func()) float64 {
	count := testing.AllocsPerRun(4, work)
	for retries := 3; count > 0 && retries > 0; retries-- {
		count = testing.AllocsPerRun(4, work)
	}
	return count
}

func TestRepeatedPowersDoNotAllocate(t *testing.T) {
	src, sizes := testnum.New(10), []int{30, 64, 256, 2048, 30000}
	if testing.Short() {
		sizes = sizes[:4]
	}
	for _, bits := range sizes {
		odd := src.Odd(bits)
		for _, m := range []*big.Int{odd, new(big.Int).Lsh(odd, 70), testnum.Pow2(bits)} {
			mod, _ := modexp.NewModulus(m)
			x := testnum.Plus(new(big.Int).Mul(m, src.Uniform(80)), -1)
			x.Sub(x, src.Uniform(bits-2))
			for _, y := range []*big.Int{big.NewInt(2), big.NewInt(65537), big.NewInt(-5), src.Uniform(70)} {
				if y.Sign() < 0 && bits > 10000 {
					continue
				}
				z := new(big.Int)
				allocations := steadyAllocations(func() {
					_, _ = mod.Exp(z, x, y) // failing must not allocate either
					modexp.Exp(z, x, y, m)
				})
				if allocations != 0 {
					t.Errorf("%v allocations for exponent %v and a modulus of %d bits", allocations, y, m.BitLen())
				}
			}
		}
	}
}

func TestRelatedPowersDoNotAllocate(t *testing.T) {
	src := testnum.New(11)
	for _, m := range []*big.Int{src.Odd(256), new(big.Int).Lsh(src.Odd(700), 3)} {
		mod, z := prepared(t, m), new(big.Int)
		numbers := []*big.Int{src.Uniform(100), src.Uniform(100)}
		f, err := mod.NewFixedBaseContext(t.Context(), numbers[0], 100, 1<<14, nil)
		if err != nil {
			t.Fatal(err)
		}
		if allocations := steadyAllocations(func() {
			_, _ = f.Exp(z, numbers[1])
			_, _ = mod.MultiExp(z, numbers, numbers)
		}); allocations != 0 {
			t.Errorf("%v allocations for a modulus of %d bits", allocations, m.BitLen())
		}
	}
}

func TestEachKernelDoesNotAllocate(t *testing.T) {
	testkernel.Each(t, TestRepeatedPowersDoNotAllocate, TestRelatedPowersDoNotAllocate)
}
