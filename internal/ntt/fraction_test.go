package ntt

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// halveSlowly returns the coefficients of one parity of x(t)·q(-t).
func halveSlowly(m uint64, x, q []uint64, parity, keep int) []uint64 {
	reflected, product, z := slices.Clone(q), make([]uint64, 2*len(q)), make([]uint64, keep)
	for i := 1; i < len(q); i += 2 {
		reflected[i] = (m - q[i]) % m
	}
	copy(product, Mul(m, x, reflected))
	for i := range z {
		z[i] = product[2*i+parity]
	}
	return z
}

func TestFraction(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, m := range []uint64{1, 2, 257, 998244353, 1<<30 - 1<<18 + 1, 3<<30 + 1, primes[0], 1e9 + 7, 1<<64 - 1} {
		for _, n := range []int{2, 3, 16, 17, 128, 129, 1100, 2048, 7000, 40_000} {
			if n > 7000 && (testing.Short() || m != 998244353) || testing.Short() && n > 1100 && m != 1<<64-1 && m != 998244353 {
				continue
			}
			// The largest coefficients, with the signs that make the most negative product.
			first, q := slices.Repeat([]uint64{m - 1}, n-1), make([]uint64, n)
			for i := 1; i < n; i += 2 {
				q[i] = m - 1 - rng.Uint64N(min(m, 1000))
			}
			q[0] = 1 % m
			f, p := NewFraction(m, first, q), Mul(m, first, q)[n-1:]
			for i, c := range p {
				p[i] = (m - c) % m
			}
			for i, keep := range []int{n, n, n, n, n - 1, n/2 + 1, 1} {
				keep, parity := min(keep, len(q)), (i+n)%2
				f.Halve(parity, keep)
				p, q = halveSlowly(m, p, q, parity, keep), halveSlowly(m, q, q, 0, keep)
				if i == 4 && (!slices.Equal(f.coeffs[0], p) || !slices.Equal(f.coeffs[1], q)) {
					t.Fatalf("mod %d, length %d: the coefficients differ", m, n)
				}
			}
			if got := f.Numerator(); got != p[0] {
				t.Fatalf("mod %d, length %d: got %d, want %d", m, n, got, p[0])
			}
		}
	}
}
