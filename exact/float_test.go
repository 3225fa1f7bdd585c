package exact_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/binpow/binpow/exact"
	"github.com/binpow/binpow/internal/test/testenv"
	"github.com/binpow/binpow/internal/test/testnum"
)

// The oracle is the exact fraction, which math/big rounds correctly.
func TestPowFloat(t *testing.T) {
	src := testnum.New(1)
	for round := range 6000 {
		scale := 0
		if round%100 == 0 { // which reaches the long products
			scale = 7
		}
		x := new(big.Float).SetInt(src.Exactly(1 + src.IntN(1<<src.IntN(8)<<scale)))
		if x.SetMantExp(x, src.IntN(200)-150).SetMode(big.RoundingMode(src.IntN(6))); src.IntN(2) == 0 {
			x.Neg(x)
		}
		n := big.NewInt(src.Int64N(1<<src.IntN(7-scale/2)) * (1 - 2*src.Int64N(2)))
		z := []*big.Float{nil, x, new(big.Float), big.NewFloat(-7).SetMode(big.RoundingMode(src.IntN(6))).SetPrec(1 + src.UintN(1<<src.IntN(9)<<scale))}[src.IntN(4)]
		want := new(big.Float).SetPrec(x.Prec()).SetMode(x.Mode())
		if z != nil {
			if want.SetMode(z.Mode()); z.Prec() > 0 {
				want.SetPrec(z.Prec())
			}
		}
		fraction, _ := x.Rat(nil)
		power := new(big.Rat).SetFrac(new(big.Int).Exp(fraction.Num(), new(big.Int).Abs(n), nil), new(big.Int).Exp(fraction.Denom(), new(big.Int).Abs(n), nil))
		if n.Sign() < 0 {
			power.Inv(power)
		}
		want.SetRat(power)
		got, err := exact.PowFloat(z, x, n)
		if err != nil || z != nil && got != z || got.Cmp(want) != 0 || got.Acc() != want.Acc() || got.Prec() != want.Prec() || got.Mode() != want.Mode() {
			t.Fatalf("(%v)^%v = %v, %v; want %v, %v, in %d bits %v", fraction, n, got, err, want, want.Acc(), want.Prec(), want.Mode())
		}
	}
}

// PARI's real numbers are of 1000 digits here, so that to round one again makes no difference.
func TestPowFloatLongExponents(t *testing.T) {
	src := testnum.New(2)
	var script strings.Builder
	var got []string
	for range 60 {
		width, precision := 30+src.IntN(300), 1+src.UintN(300)
		near := testnum.Plus(testnum.Pow2(width), src.Int64N(1000)*2-999)
		x, n := new(big.Float).SetInt(near), src.Exactly(width-src.IntN(20))
		if src.IntN(2) == 0 {
			n.Neg(n)
		}
		z, err := exact.PowFloat(new(big.Float).SetPrec(precision).SetMode(big.ToZero), x.SetMantExp(x, -width), n)
		if err != nil {
			t.Fatal(err)
		}
		top := z.MantExp(z)
		got = append(got, fmt.Sprintf("%d %.0f", top, z.SetMantExp(z, int(precision))))
		fmt.Fprintf(&script, "z = exp(%d * log(%d / 2.^%d)); e = exponent(z) + 1; print(e, \" \", floor(shift(z, %d - e)))\n", n, near, width, precision)
	}
	if want := testenv.PARI(t, "default(realprecision, 1000);\n"+script.String(), len(got)); !slices.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestPowFloatEdges(t *testing.T) {
	inf, huge := math.Inf(1), testnum.Plus(testnum.Pow2(5000), 1)
	for _, c := range []struct {
		x    float64
		n    *big.Int
		want float64
		err  error
	}{
		{0, big.NewInt(0), 1, nil},
		{math.Copysign(0, -1), big.NewInt(3), math.Copysign(0, -1), nil},
		{0, big.NewInt(-1), 0, exact.ErrDivisionByZero},
		{-inf, big.NewInt(2), inf, nil},
		{-inf, big.NewInt(-3), math.Copysign(0, -1), nil},
		{-1, huge, -1, nil},
		{1.5, huge, 0, exact.ErrOverflow},
		{2, big.NewInt(big.MaxExp - 1), inf, nil}, // which is finite, but not as a float64
		{2, big.NewInt(big.MaxExp), 0, exact.ErrOverflow},
		{2, big.NewInt(big.MinExp), 0, nil},
		{2, big.NewInt(big.MinExp - 2), 0, exact.ErrOverflow},
	} {
		z := big.NewFloat(7)
		_, err := exact.PowFloat(z, big.NewFloat(c.x), c.n)
		if err != nil {
			c.want = 7
		}
		if got, _ := z.Float64(); !errors.Is(err, c.err) || math.Float64bits(got) != math.Float64bits(c.want) {
			t.Errorf("%v^%v = %v, %v", c.x, c.n, got, err)
		}
	}
}
