package rational

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

func fromRat(x *big.Rat) Fraction {
	return Fraction{new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())}
}

// wantRat also requires lowest terms, as those of want are.
func wantRat(t *testing.T, what string, got Fraction, want *big.Rat) {
	t.Helper()
	if got.Num.Cmp(want.Num()) != 0 || got.Den.Cmp(want.Denom()) != 0 {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

func TestLongFractionsCancel(t *testing.T) {
	src := testnum.New(2)
	for round := range 40 {
		bits := 100 << (round % 10)
		a, b, c := src.Exactly(bits), src.Exactly(bits), src.Exactly(bits/2)
		x, y := new(big.Rat).SetFrac(product(a, c), b), new(big.Rat).SetFrac(src.Below(bits), product(b, c))
		if round%3 == 0 {
			y.Sub(y, x)
		}
		sum, _ := fromRat(x).Add(fromRat(y))
		wantRat(t, "a sum", sum, new(big.Rat).Add(x, y))
		z, _ := fromRat(x).Mul(fromRat(y))
		wantRat(t, "a product", z, new(big.Rat).Mul(x, y))
	}
	long := func() *big.Int { return src.Uniform(MaxCancelledBits + 99) }
	if _, err := Whole(long()).Mul(Whole(long()).Inverse()); !errors.Is(err, ErrTooLong) {
		t.Errorf("past the limit, the error is %v", err)
	}
}

func TestArithmetic(t *testing.T) {
	src := testnum.New(1)
	raise := func(x, n *big.Int) (*big.Int, error) { return x.Exp(x, n, nil), nil }
	for range 2000 {
		x, y := big.NewRat(src.Int64N(61)-30, 1+src.Int64N(12)), big.NewRat(src.Int64N(61)-30, 1+src.Int64N(12))
		sum, _ := fromRat(x).Add(fromRat(y))
		wantRat(t, fmt.Sprint(x, "+", y), sum, new(big.Rat).Add(x, y))
		product, _ := fromRat(x).Mul(fromRat(y))
		want := new(big.Rat).Mul(x, y)
		wantRat(t, fmt.Sprint(x, "*", y), product, want)
		wantRat(t, fmt.Sprint("the floor of ", want), fromRat(x).MulFloor(fromRat(y)), new(big.Rat).SetInt(new(big.Int).Div(want.Num(), want.Denom())))
		if square := new(big.Rat).Mul(x, x); x.Sign() != 0 {
			z, _ := fromRat(new(big.Rat).Mul(square, x)).Pow(fromRat(big.NewRat(-2, 3)), raise)
			wantRat(t, fmt.Sprint(x, "^3 to the -2/3"), z, square.Inv(square))
		}
	}
	for base, want := range map[int64]error{2: ErrIrrational, -4: ErrNotReal} {
		if _, err := Whole(big.NewInt(base)).Pow(fromRat(big.NewRat(1, 2)), raise); !errors.Is(err, want) {
			t.Errorf("the root of %d: got %v, want %v", base, err, want)
		}
	}
}

func TestPrimorialEstimate(t *testing.T) {
	product := big.NewInt(1)
	for n := range int64(3000) {
		if big.NewInt(n).ProbablyPrime(0) {
			product.Mul(product, big.NewInt(n))
		}
		if a, size := Measure(big.NewInt(n)).Primorial(), Measure(product).Lo; a.Lo > size || a.Hi < size {
			t.Fatalf("%d# has %f bits, and the estimate is %+v", n, size, a)
		}
	}
}

func FuzzParseDecimal(f *testing.F) {
	for _, text := range []string{"0.25", "-0.000", "12.50", "9.000000000000000222e-01", "2.5e+01", "0.0e-63", "1.5e-127", "1.-5", "1.5e", "00.5"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, ok := ParseDecimal(text); ok {
			want, isValid := new(big.Rat).SetString(text)
			if !isValid {
				t.Fatalf("%q is taken for %v", text, got)
			}
			wantRat(t, text, got, want)
		} else if text == "0.25" {
			t.Fatal("0.25 is refused")
		}
	})
}
