package modexp_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/testnum"
	"github.com/binpow/binpow/modexp"
)

// What the tests of many powers at once share.

// anyModulus returns a modulus of so many bits: mostly odd, and of either sign.
func anyModulus(src testnum.Source, bits int) *big.Int {
	twos := 0
	if src.IntN(3) == 0 {
		twos = []int{1, src.IntN(bits), bits - 1}[src.IntN(3)] % bits
	}
	return anySign(src, new(big.Int).Lsh(src.Odd(bits-twos), uint(twos)))
}

func anySign(src testnum.Source, x *big.Int) *big.Int {
	if src.IntN(6) == 0 {
		return neg(x)
	}
	return x
}

func prepared(t *testing.T, m *big.Int) *modexp.Modulus {
	t.Helper()
	mod, err := modexp.NewModulus(m)
	if err != nil {
		t.Fatal(err)
	}
	return mod
}

// agrees reports whether an answer is want, which is nil where there is no inverse.
func agrees(got *big.Int, err error, want *big.Int) bool {
	if want == nil {
		return got == nil && errors.Is(err, modexp.ErrNoInverse)
	}
	return err == nil && equal(got, want)
}

// sizes returns lengths of modulus that reach every kernel, and its edges.
func sizes() []int {
	if testing.Short() {
		return []int{1, 2, 64, 65, 256, 577, 830}
	}
	return []int{1, 2, 17, 64, 65, 128, 256, 521, 577, 830, 831, 1024, 2048, 2078, 4096}
}
