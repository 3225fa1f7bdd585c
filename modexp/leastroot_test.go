package modexp

import (
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/mod64"
)

// The estimates grow coarser with the modulus, until they rule out nothing.
func TestLeastInCoset(t *testing.T) {
	src := testnum.New(4)
	for _, count := range []uint64{3, 4, 5, 6, 77, 1 << 10, 3 * 5 * 7 * 11 * 61} {
		for _, bits := range []int{24, 32, 33, 50, 60, 62, 63, 64} {
			m := (^uint64(0)>>(64-bits)-1)/count*count + 1
			for !new(big.Int).SetUint64(m).ProbablyPrime(0) {
				m -= count
			}
			unity, order := uint64(0), uint64(0)
			for c := uint64(2); order != count; c++ {
				unity, order = mod64.Exp(c, (m-1)/count, m), 1
				for x := unity; x != 1; order++ {
					x = mod64.Mul(x, unity, m)
				}
			}
			for _, first := range []uint64{1, m - 1, mod64.Mul(2, unity, m), 1 + src.Uint64N(m-1), 1 + src.Uint64N(m-1)} {
				want := first
				for x := mod64.Mul(first, unity, m); x != first; x = mod64.Mul(x, unity, m) {
					want = min(want, x)
				}
				if got := leastInCoset(first, unity, count, m); got != want {
					t.Errorf("%d times the powers of %d mod %d: %d, want %d", first, unity, m, got, want)
				}
			}
		}
	}
}
