package recurrence

import (
	"errors"
	"fmt"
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
		{ints(1, 1, 1), new(big.Int), ErrNotPrime},
		{ints(0, 1, 1), nil, ErrTooFewTerms},
		{ints(16, 8, 4, 2), nil, ErrFractions},
		{append(ints(1), new(big.Int).Mul(ints(probe)[0], ints(probe)[0]), ints(1)[0], ints(0)[0]), nil, ErrFractions},
	} {
		if _, _, err := FindContext(t.Context(), c.terms, c.p, nil); !errors.Is(err, c.want) {
			t.Errorf("%v mod %v: got %v, want %v", c.terms, c.p, err, c.want)
		}
	}
}

func TestFindExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for d := range 20 {
		terms := iterate(Recurrence{Coeffs: randomInts(rng, d, uint(1+d%3*90)), Init: randomInts(rng, d, 70)}, 2*d+9, nil)
		for _, term := range terms {
			term.Mul(term, big.NewInt(probe)) // so that the first prime sees only zeros
		}
		r, confirmed, err := Find(terms[:2*d+1], nil)
		if err != nil || !confirmed || len(r.Coeffs) > d {
			t.Fatalf("order %d: got order %d, %v, %v", d, len(r.Coeffs), confirmed, err)
		}
		checkTerm(t, r, big.NewInt(int64(len(terms)-1)), nil, terms[len(terms)-1], Fastest)
	}
}

// Every sequence of up to eight bits gets a rule that fits, and trying every shorter rule finds none.
func TestShortestOfAll(t *testing.T) {
	two := big.NewInt(2)
	bitsOf := func(x, count int) (z []*big.Int) {
		for i := range count {
			z = append(z, big.NewInt(int64(x>>i&1)))
		}
		return z
	}
	for count := range 9 {
		for x := range 1 << count {
			terms := bitsOf(x, count)
			fits := func(r Recurrence) bool { return fmt.Sprint(iterate(r, count, two)) == fmt.Sprint(terms) }
			r, err := Shortest(t.Context(), terms, two, nil)
			if err != nil || !fits(r) {
				t.Fatalf("%v: got %v, %v", terms, r, err)
			}
			for d, c := len(r.Coeffs)-1, 0; d >= 0 && c < 1<<d; c++ {
				if fits(Recurrence{Coeffs: bitsOf(c, d), Init: terms[:d]}) {
					t.Fatalf("%v: the rule %v is not the shortest", terms, r)
				}
			}
		}
	}
}

// A rule of order d that gives 2d terms is the only one that short. If it then misses term i, the next is of order i + 1 - d.
func TestFindHighOrders(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for _, p := range []*big.Int{big.NewInt(2), big.NewInt(3), big.NewInt(1e9 + 7), twoTo(64, -59), twoTo(89, -1)} {
		for _, shape := range [][2]int{{halvingOrder, 2}, {300, 5}, {900, 2}} {
			if d := shape[0]; d > 300 && (testing.Short() || !p.IsUint64()) {
				continue
			}
			// The series of 1/q has no rule shorter than q. A sparse one starts with long runs of zeros.
			d, count := shape[0], shape[0]*shape[1]+rng.IntN(9)
			r := Recurrence{Coeffs: randomInts(rng, d, 70), Init: ints(make([]int64, d)...)}
			r.Coeffs[d-1], r.Init[d-1] = one, one
			if d == 300 {
				copy(r.Coeffs, ints(make([]int64, d/3)...))
			}
			all := iterate(r, count+3*d, p)
			for _, terms := range [][]*big.Int{all[:count], all[3*d:]} {
				check := func(terms []*big.Int, order int) {
					got, err := Shortest(t.Context(), terms, p, nil)
					if err != nil || len(got.Coeffs) != order || fmt.Sprint(iterate(got, len(terms), p)) != fmt.Sprint(terms) {
						t.Fatalf("%d terms mod %v: got a rule of order %d and %v, want one of %d that fits", len(terms), p, len(got.Coeffs), err, order)
					}
				}
				check(terms, d)
				missed := new(big.Int).Add(terms[count-1], one)
				check(append(terms[:count-1:count-1], missed.Mod(missed, p)), max(count-d, d))
			}
		}
	}
}

func TestFindHighOrderExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	r := Recurrence{Coeffs: append(randomInts(rng, 69, 3), one), Init: append(ints(make([]int64, 69)...), one)}
	terms := iterate(r, 230, nil)
	if got, _, err := Find(terms, nil); err != nil || fmt.Sprint(iterate(got, 260, nil)) != fmt.Sprint(iterate(r, 260, nil)) {
		t.Errorf("got %v, %v", got.Coeffs, err)
	}
	if terms[229].Add(terms[229], one); gives(job{ctx: t.Context()}, fromInts(integers{}, r.Coeffs), one, terms) {
		t.Error("a wrong last term passes")
	}
}
