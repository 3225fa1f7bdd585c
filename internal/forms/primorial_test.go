package forms

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/test/testenv"
	"github.com/binpow/binpow/internal/test/testnum"
)

func TestPrimorial(t *testing.T) {
	want := big.NewInt(1)
	for n := range int64(4*segmentLen + 10) {
		if big.NewInt(n).ProbablyPrime(0) {
			want.Mul(want, big.NewInt(n))
		}
		if n > 1000 && (n+10)%segmentLen > 20 {
			continue
		}
		if got, err := Primorial(t.Context(), uint64(n)); err != nil || got.Cmp(want) != 0 {
			t.Fatalf("%d# = %v, %v", n, got, err)
		}
	}
}

func TestFactorial(t *testing.T) {
	want := big.NewInt(1)
	for n := range int64(4*segmentLen + 10) {
		if want.Mul(want, big.NewInt(max(n, 1))); n > 1100 && (n+10)%segmentLen > 20 {
			continue
		}
		if got, err := Factorial(t.Context(), uint64(n)); err != nil || got.Cmp(want) != 0 {
			t.Fatalf("%d! = %v, %v", n, got, err)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if z, err := Factorial(ended, 5e7); z != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled factorial fails with %v", err)
	}
}

func TestPrimorialAgainstPARI(t *testing.T) {
	src, m, ns := testnum.New(1), testnum.Plus(testnum.Pow2(127), -1), []uint64{997 * 997}
	var script strings.Builder
	for range 5 {
		ns = append(ns, src.Uint64N(1<<21))
	}
	for _, n := range ns {
		fmt.Fprintf(&script, "z = Mod(1, %v); forprime(p = 2, %d, z *= p); print(lift(z))\n", m, n)
	}
	for i, want := range testenv.PARI(t, script.String(), len(ns)) {
		if got, err := Primorial(t.Context(), ns[i]); err != nil || got.Mod(got, m).String() != want {
			t.Errorf("%d# is %v mod 2^127 - 1, %v; PARI has %s", ns[i], got, err, want)
		}
	}
}

func TestPrimorialErrors(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	errFull := errors.New("no room")
	for _, c := range []struct {
		ctx  context.Context
		n    uint64
		want error
	}{
		{t.Context(), MaxPrimorial + 1, ErrTooLarge},
		{ended, MaxPrimorial, context.Canceled},
		{footprint.WithCheck(t.Context(), func(_, _ float64) error { return errFull }), 1e9, errFull},
	} {
		if z, err := Primorial(c.ctx, c.n); z != nil || !errors.Is(err, c.want) {
			t.Errorf("%d# gives %v, want %v", c.n, err, c.want)
		}
	}
}
