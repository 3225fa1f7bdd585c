package arith

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

func TestSecretShiftsAndCounts(t *testing.T) {
	src := testnum.New(60)
	for round := range 3000 {
		n := 1 + round%10
		s := src.IntN(n * WordBits)
		x := new(big.Int).Lsh(src.Odd(1+src.IntN(n*WordBits-s)), uint(s))
		xs := testnum.Pad(x, n)
		if BitLenSecret(xs) != Word(x.BitLen()) || TrailingZerosSecret(xs) != Word(s) {
			t.Fatalf("%x has %d bits and %d zeros", x, BitLenSecret(xs), TrailingZerosSecret(xs))
		}
		s = src.IntN(n * WordBits)
		left, right := slices.Clone(xs), slices.Clone(xs)
		ShiftLeftSecret(left, Word(s))
		ShiftRightSecret(right, Word(s))
		if !slices.Equal(left, testnum.Pad(new(big.Int).Lsh(x, uint(s)), n)) || testnum.Int(right).Cmp(new(big.Int).Rsh(x, uint(s))) != 0 {
			t.Fatalf("%x shifted by %d is %x and %x", x, s, left, right)
		}
	}
	if got := BitLenSecret([]Word{0, 0}); got != 0 {
		t.Errorf("0 has %d bits", got)
	}
}

// The dividends next to multiples of m are those whose quotient is estimated too high.
func TestRemainderSecret(t *testing.T) {
	src, guard := testnum.New(61), testnum.NewGuard(t)
	for range 1500 {
		n := 1 + src.IntN(6)
		m := src.Exactly(n*WordBits - src.IntN(2)*src.IntN(n*WordBits))
		words := src.IntN(3*n + 2)
		x := testnum.Int(src.Words(words + 1)[:words])
		multiple := new(big.Int).Sub(x, new(big.Int).Mod(x, m))
		for _, x := range []*big.Int{x, multiple, new(big.Int).Abs(testnum.Plus(multiple, -int64(min(words, 1))))} {
			remainder := guard.Dirty(n)
			RemainderSecret(remainder, testnum.Pad(x, words), guard.Input(testnum.Pad(m, n)), guard.Dirty(words+3*n))
			if testnum.Int(remainder).Cmp(new(big.Int).Mod(x, m)) != 0 {
				t.Fatalf("%x mod %x = %x", x, m, remainder)
			}
			guard.Check()
		}
	}
}

// The first guess comes from the top 9 bits, and is worst at either end of their range.
func TestReciprocalSecret(t *testing.T) {
	src := testnum.New(62)
	for top := Word(256); top < 512; top++ {
		for _, low := range append(src.Words(300), 0, 1<<9, ^Word(0), ^Word(1<<9)) {
			d := top<<(WordBits-9) | low>>9
			if want, _ := bits.Div(uint(^d), ^uint(0), uint(d)); reciprocalSecret(d) != Word(want) {
				t.Fatalf("the reciprocal of %#x is %#x, want %#x", d, reciprocalSecret(d), want)
			}
		}
	}
}

func TestDivideExactSecret(t *testing.T) {
	src, guard := testnum.New(63), testnum.NewGuard(t)
	for range 2000 {
		n, words := 1+src.IntN(8), 1+src.IntN(10)
		q, d := src.Below(n*WordBits), src.Odd(1+src.IntN(words*WordBits))
		z := guard.Output(testnum.Pad(new(big.Int).Mul(q, d), n))
		if DivideExactSecret(z, guard.Input(testnum.Pad(d, words))); testnum.Int(z).Cmp(q) != 0 {
			t.Fatalf("%x·%x over the second is %x", q, d, z)
		}
		guard.Check()
	}
}
