package primality

import (
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

func TestSeek(t *testing.T) {
	for terms := range 40 {
		for target := 1; target <= terms+2; target++ {
			for _, exists := range []bool{true, false} { // if not, the fixed point comes with no warning
				at, walked := 0, 0
				got := seek(terms, func(n int) place {
					switch walked += n; {
					case at+n < target:
						at += n
						return early
					case at+n == target && exists:
						return sought
					}
					return late
				})
				if got != (exists && target <= terms) || walked > terms {
					t.Fatalf("term %d of %d, which exists: %v; got %v in %d steps", target, terms, exists, got, walked)
				}
			}
		}
	}
}

// Every base of numbers with a high power of two in n - 1, against looking at each term.
func TestEndStrong(t *testing.T) {
	for _, n := range []int64{3, 9, 17, 65, 257, 513, 561, 1025, 7681, 97 * 193, 257 * 769} {
		m := big.NewInt(n)
		power := func(x, y *big.Int) (*big.Int, error) { return new(big.Int).Exp(x, y, m), nil }
		for first := range min(n, 20_000) {
			want := first == 1
			for x, d := first, n-1; d%2 == 0; x, d = x*x%n, d/2 {
				want = want || x == n-1
			}
			if got, err := EndStrong(big.NewInt(first), m, power); got != want || err != nil {
				t.Fatalf("from %d mod %d: %v, %v", first, n, got, err)
			}
		}
	}
}

// The numbers k·2^s - 1 make the end of the test long.
func TestPublicLucas(t *testing.T) {
	for _, s := range []int{2, 3, 4, 7, 12, 31, 50, 64, 127, 300, 520} {
		for k := int64(301); k < 700; k += 2 + 4*int64(s/500) {
			n := testnum.Plus(new(big.Int).Lsh(big.NewInt(k), uint(s)), -1)
			want := n.ProbablyPrime(0)
			if n.IsUint64() { // where some composites pass
				finding, _ := Lucas64(n.Uint64())
				want = finding == Prime
			}
			if got, _, err := PublicLucas(t.Context(), n, nil); (got == ProbablyPrime) != want || err != nil {
				t.Fatalf("%d·2^%d - 1: %v, %v", k, s, got, err)
			}
		}
	}
}
