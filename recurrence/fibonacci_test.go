package recurrence

import (
	"context"
	"errors"
	"math/big"
	"testing"
)

func TestFibonacciAndLucas(t *testing.T) {
	for first, number := range map[int64]func(context.Context, *big.Int, *big.Int, func(_, _ uint64)) (*big.Int, error){0: FibonacciContext, 2: LucasContext} {
		check := func(n, m, want *big.Int) {
			t.Helper()
			if got, err := number(t.Context(), n, m, nil); err != nil || got.Cmp(want) != 0 {
				t.Fatalf("from %d, term %v mod %v: got %v, %v, want %v", first, n, m, got, err, want)
			}
		}
		forward := Recurrence{Coeffs: ints(1, 1), Init: ints(first, 1)}
		backward := Recurrence{Coeffs: ints(-1, 1), Init: ints(first, 1-first)}
		for sign, r := range map[int64]Recurrence{1: forward, -1: backward} {
			for _, m := range moduli {
				for n, want := range iterate(r, 200, m) {
					check(big.NewInt(sign*int64(n)), m, want)
				}
				far := big.NewInt(1e18 + 1)
				if m == nil {
					far.SetInt64(500_001)
				}
				want, err := r.Term(far, m)
				if err != nil {
					t.Fatal(err)
				}
				check(far.Mul(far, big.NewInt(sign)), m, want)
			}
		}

		for _, n := range []*big.Int{big.NewInt(3.1e9), big.NewInt(-1e18), twoTo(2000, 0)} {
			if _, err := number(t.Context(), n, nil, nil); !errors.Is(err, ErrTooLarge) {
				t.Errorf("from %d, term %v: got %v", first, n, err)
			}
		}
		if _, err := number(t.Context(), distant, new(big.Int), nil); !errors.Is(err, ErrZeroModulus) {
			t.Errorf("from %d, mod 0: got %v", first, err)
		}
	}
}
