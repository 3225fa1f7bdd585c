package modexp_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/modexp"
)

func TestFactored(t *testing.T) {
	src := testnum.New(50)
	primes := []*big.Int{big.NewInt(2), big.NewInt(3), big.NewInt(5), big.NewInt(65537)}
	for _, n := range []int{61, 127, 521} {
		primes = append(primes, testnum.Plus(testnum.Pow2(n), -1))
	}
	for range 60 {
		m := big.NewInt(1)
		factors := make([]modexp.Factor, 1+src.IntN(3))
		for i := range factors {
			factors[i] = modexp.Factor{Prime: primes[src.IntN(len(primes))], Power: 1 + src.IntN(3)}
			m.Mul(m, oracle(factors[i].Prime, big.NewInt(int64(factors[i].Power)), new(big.Int)))
		}
		f, err := modexp.NewFactored(factors...)
		if err != nil {
			t.Fatal(err)
		}
		for i := range 12 {
			x, y := anySign(src, src.Below(m.BitLen()+9)), anySign(src, src.Below([]int{2, 3, 700}[i%3]))
			if i%2 == 0 {
				x.Mul(x, factors[0].Prime)
			}
			want, z := oracle(x, y, m), clone(x)
			if got, err := f.Exp(z, z, y); !agrees(got, err, want) {
				t.Fatalf("%v^%v mod %v = %v, %v; want %v", x, y, factors, got, err, want)
			}
		}
	}
}

func TestBadFactors(t *testing.T) {
	seven := big.NewInt(7)
	for _, factors := range [][]modexp.Factor{
		{}, {{nil, 1}}, {{seven, 0}}, {{seven, 1 << 30}}, {{neg(seven), 1}}, {{big.NewInt(1), 1}}, {{seven, 1}, {big.NewInt(561), 1}},
		{{testnum.Plus(testnum.Pow2(67), -1), 1}}, {{testnum.Plus(testnum.Pow2(67), 1), 1}}, {{testnum.Pow2(67), 1}},
	} {
		if _, err := modexp.NewFactored(factors...); !errors.Is(err, modexp.ErrArgument) {
			t.Errorf("%v gives %v", factors, err)
		}
	}
}

func TestRepeatSquare(t *testing.T) {
	src := testnum.New(51)
	for _, bits := range sizes() {
		for _, times := range []int{0, 1, 2, 70, 513} {
			m, x := anyModulus(src, bits), anySign(src, src.Below(bits+3))
			want := oracle(x, testnum.Pow2(times), m)
			if got, err := prepared(t, m).RepeatSquare(t.Context(), x, x, uint64(times), nil); !agrees(got, err, want) {
				t.Fatalf("%d squarings mod %#x give %#x, %v; want %#x", times, m, got, err, want)
			}
		}
	}
}
