package eval

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

// Terms of very different lengths make parts wait.
func TestChains(t *testing.T) {
	src := testnum.New(1)
	for round := range 60 {
		want, text := big.NewRat(1, 1), new(strings.Builder)
		text.WriteString("1")
		for range 1 + src.IntN(100) {
			num, den := src.Exactly(1+src.IntN(1<<src.IntN(11))), src.Exactly(1+src.IntN(1<<src.IntN(9)))
			op := 2*(round%2) + src.IntN(2)
			fmt.Fprintf(text, " %c (%d/%d)", "+-*/"[op], num, den)
			[]func(x, y *big.Rat) *big.Rat{want.Add, want.Sub, want.Mul, want.Quo}[op](want, new(big.Rat).SetFrac(num, den))
		}
		got, err := mustParse(t, text.String()).Answer(t.Context(), nil, Options{})
		if err != nil || got.Num.Cmp(want.Num()) != 0 || got.Den.Cmp(want.Denom()) != 0 {
			t.Fatalf("%s = %v, %v", text, got, err)
		}
	}
}

// The last two numbers alone would make a fraction that passes the limit.
func TestLongDivisorMeetsWhatIsBefore(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a second")
	}
	const a, b, c = "2^40000000", "2^17000000", "(2^17000001 - 1)"
	want := testnum.Plus(testnum.Pow2(17000001), -1)
	want.Lsh(want, 23000000)
	for _, text := range []string{a + "/" + b + "*" + c, a + "*" + c + "/" + b} {
		if got, err := valueOf(t, text); err != nil || got.Cmp(want) != 0 {
			t.Errorf("%s is wrong, or fails with %v", text, err)
		}
	}
}
