package recurrence

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFindContinuesTheSequence(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, p := range []*big.Int{big.NewInt(2), big.NewInt(-7), big.NewInt(1e9 + 7), twoTo(64, -59), twoTo(127, -1)} {
		for d := range 30 {
			terms := iterate(Recurrence{Coeffs: randomInts(rng, d, 70), Init: randomInts(rng, d, 70)}, 2*d+20, p)
			for _, spare := range []int{0, 10} {
				r, confirmed, err := FindContext(t.Context(), terms[:2*d+spare], p, nil)
				if err != nil || len(r.Coeffs) > d || (spare > 0 || len(r.Coeffs) == d) && confirmed != (spare > 0) {
					t.Fatalf("order %d mod %v with %d spare: got order %d, %v, %v", d, p, spare, len(r.Coeffs), confirmed, err)
				}
				checkTerm(t, r, big.NewInt(int64(len(terms)-1)), p, terms[len(terms)-1], Fastest)
			}
		}
	}
}

func TestFindErrors(t *testing.T) {
	for _, c := range []struct {
		terms []*big.Int
		p     *big.Int
		want  error
	}{
		{ints(0, 1, 1), big.NewInt(7), ErrTooFewTerms},
		{ints(0, 0, 0, 0, 0, 1), big.NewInt(7), ErrTooFewTerms},
		{ints(1, 1, 1), big.NewInt(561), ErrNotPrime},
		{ints(1, 1, 1), twoTo(67, -1), ErrNotPrime},
		{ints(1, 1, 1), nil, ErrNotPrime},
	} {
		if _, _, err := FindContext(t.Context(), c.terms, c.p, nil); !errors.Is(err, c.want) {
			t.Errorf("%v mod %v: got %v, want %v", c.terms, c.p, err, c.want)
		}
	}
}
