package interval

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

func ratPower(x *big.Rat, n int64) *big.Rat {
	z, times := new(big.Rat), big.NewInt(max(n, -n))
	if z.SetFrac(new(big.Int).Exp(x.Num(), times, nil), new(big.Int).Exp(x.Denom(), times, nil)); n < 0 {
		z.Inv(z)
	}
	return z
}

func (x Number) rat() *big.Rat {
	z := ratPower(big.NewRat(10, 1), x.Exponent.Int64())
	return z.Mul(z, new(big.Rat).SetInt(x.Mantissa))
}

// random returns the interval of a random expression, and its exact value.
func (a Arithmetic) random(t *testing.T, src testnum.Source, depth int) (z Interval, value *big.Rat) {
	if depth == 0 {
		x := Number{big.NewInt((src.Int64N(2001) - 1000) >> src.IntN(11)), big.NewInt(src.Int64N(3) * (src.Int64N(21) - 10))}
		return a.New(x.Mantissa, x.Exponent), x.rat()
	}
	x, u := a.random(t, src, src.IntN(depth))
	y, v := a.random(t, src, src.IntN(depth))
	sign, known := x.Sign()
	switch op, n := src.IntN(5), src.Int64N(9)-4; {
	case op == 0:
		z, value = a.Mul(x, y), u.Mul(u, v)
	case op == 1:
		z, value = a.Add(a.Add(x, y), x.Neg()), v
	case op == 2 && (n >= 0 || known && sign != 0):
		z, _ = a.Pow(t.Context(), x, big.NewInt(n))
		value = ratPower(u, n)
	case op == 3 && known && sign >= 0 && n > 0:
		z, _ = a.Pow(t.Context(), x, big.NewInt(n))
		z, value = a.Root(z, int(n)), u
	default:
		z, value = a.Add(x, y), u.Add(u, v)
	}
	if z.Low.rat().Cmp(value) > 0 || z.High.rat().Cmp(value) < 0 {
		t.Fatalf("%+v: %v is not in %v", a, value, z)
	}
	return z, value
}

func TestIntervalsHoldTheirValues(t *testing.T) {
	src := testnum.New(1)
	for range 3000 {
		Arithmetic{1 + src.IntN(12)}.random(t, src, 5)
	}
}

func TestLength(t *testing.T) {
	src := testnum.New(2)
	for n := 1; n < 3*len(powersOfTen); n += 1 + n/50 {
		ten := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
		for _, x := range []*big.Int{ten, testnum.Plus(ten, -1), testnum.Plus(ten, 1), new(big.Int).Neg(src.Exactly(n))} {
			if got := length(x); got != len(new(big.Int).Abs(x).String()) {
				t.Fatalf("%d has %d digits", x, got)
			}
		}
	}
}

func TestDecimal(t *testing.T) {
	a := Arithmetic{30}
	for _, c := range []struct {
		mantissa int64
		r        Rounding
		want     string
	}{
		{0, Nearest, "{false  0}"},
		{-700, Nearest, "{true 7 3}"},
		{1250, Nearest, "{false 12 4}"},
		{1350, Nearest, "{false 14 4}"},
		{12501, Nearest, "{false 13 5}"},
		{195, Nearest, "{false 2 3}"},
		{-995, Nearest, "{true 1 4}"},
		{-999, Cut, "{true 99 3}"},
	} {
		if got, known := a.New(big.NewInt(c.mantissa), new(big.Int)).Decimal(2, c.r); !known || fmt.Sprint(got) != c.want {
			t.Errorf("%d is %v, want %s", c.mantissa, got, c.want)
		}
	}
	third := a.Inverse(a.New(big.NewInt(3), new(big.Int)))
	if _, known := third.Decimal(29, Nearest); !known {
		t.Error("1/3 is not known to 29 digits")
	}
	if got, known := a.Mul(third, a.New(big.NewInt(3), new(big.Int))).Decimal(5, Cut); known {
		t.Errorf("3·(1/3) is cut to %v", got)
	}
}

// With few digits, bounds are wide and often hold 0, and a wrong one shows.
func TestMatrixPowersHoldTheirValues(t *testing.T) {
	src := testnum.New(1)
	for range 500 {
		a, p := Arithmetic{1 + src.IntN(6)}, randomPower(src, 1+src.IntN(4), 1+src.Int64N(12))
		if entry := p.X[src.IntN(len(p.X))]; src.IntN(3) == 0 {
			entry.Mul(entry, ratPower(big.NewRat(10, 1), src.Int64N(1601)-800))
		}
		bounds, _ := a.matrixPow(t.Context(), a.fractions(p.X), p.Size, p.N, a.fractions(p.V), nil)
		want, err := exactPower(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		for i, x := range bounds {
			if x.Low.rat().Cmp(want[i]) > 0 || x.High.rat().Cmp(want[i]) < 0 {
				t.Fatalf("%v in %+v: entry %d is not in %v", p, a, i, x)
			}
		}
	}
}
