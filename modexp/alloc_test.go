//go:build !race

// The race detector makes sync.Pool drop items at random.

package modexp_test

import (
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/testnum"
	"github.com/binpow/binpow/modexp"
)

func TestSteadyStateDoesNotAllocate(t *testing.T) {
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
				z := new(big.Int)
				allocations := testing.AllocsPerRun(4, func() {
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
