package secret

import (
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/arith/divsteps"
	"github.com/binpow/binpow/internal/test/testnum"
)

// stepsNeeded is the theorem, for 0 ≤ g ≤ f ≤ 2^bits.
func stepsNeeded(bits int) int64 { return (9437*int64(bits) + 1 + 4095) / 4096 }

// The theorem is taken on trust for long numbers, and checked here for all short ones.
func TestStepsNeeded(t *testing.T) {
	for bits := 1; bits <= 9; bits++ {
		for first := 1; first <= 1<<bits; first += 2 {
			for second := range first + 1 {
				twiceDelta, f, g := -2*firstZeta-1, first, second
				for range stepsNeeded(bits) {
					if twiceDelta > 0 && g&1 == 1 {
						twiceDelta, f, g = -twiceDelta, g, -f
					}
					twiceDelta, g = twiceDelta+2, (g+g&1*f)/2
				}
				if g != 0 {
					t.Fatalf("%d and %d are not done", first, second)
				}
			}
		}
	}
	for n := 1; n < 1<<20; n += 1 + n/5000*100 {
		if steps := int64(gcdRounds(n)) * divsteps.PerTransition; steps < stepsNeeded(n*arith.WordBits) {
			t.Fatalf("%d words take only %d steps", n, steps)
		}
	}
}

func checkInverse(t *testing.T, x, m *big.Int, xWords, n int) {
	t.Helper()
	want := new(big.Int).ModInverse(x, m)
	Do(func(w *Workspace) {
		xs, ms := testnum.Pad(x, xWords), testnum.Pad(m, n)
		z, exists := w.Inverse(xs, ms)
		if exists.Reveal() != (want != nil) || w.Coprime(xs, ms) != exists || want != nil && (len(z) != n || testnum.Int(z).Cmp(want.Mod(want, m)) != 0) {
			t.Fatalf("1/%x mod %x is %x, %t; want %x", x, m, z, exists.Reveal(), want)
		}
	})
}

func TestInverse(t *testing.T) {
	src, rounds := testnum.New(4), 6000
	if testing.Short() {
		rounds = 300
	}
	for round := range rounds {
		n := 1 + round%20
		bits, xWords := n*arith.WordBits, 1+src.IntN(2*n)
		checkInverse(t, src.Below(xWords*arith.WordBits), src.Odd(bits-src.IntN(2)*src.IntN(arith.WordBits)), xWords, n)

		short := src.Odd(1 + src.IntN(bits))
		checkInverse(t, src.Below(short.BitLen()-1), short, n, n)
		checkInverse(t, src.Below(arith.WordBits), short, 1, n)

		// A common factor whose low words are those of ±1 looks like no factor, once its top is cut off.
		factor := testnum.Plus(new(big.Int).Lsh(src.Exactly(5), uint(1+src.IntN(bits-10))), 1-2*src.Int64N(2))
		m := src.Odd(bits - factor.BitLen())
		checkInverse(t, new(big.Int).Mul(factor, src.Below(m.BitLen()-1)), m.Mul(m, factor), n, n)
	}
}

func TestInverseOfNumber(t *testing.T) {
	src := testnum.New(9)
	for round := range 3000 {
		bits := 1 + src.IntN(8*arith.WordBits)
		m := new(big.Int).Lsh(src.Odd(bits), uint(round%2*src.IntN(bits)))
		x := new(big.Int).Lsh(src.Below(1+src.IntN(2*bits)>>src.IntN(4)), uint(round/2%2*src.IntN(80)))
		want := new(big.Int).ModInverse(x, m)
		Do(func(w *Workspace) {
			z, exists := w.InverseOfNumber(testnum.Pad(x, max(len(x.Bits()), 1)), m.Bits())
			if exists.Reveal() != (want != nil) || want != nil && (len(z) != len(m.Bits()) || testnum.Int(z).Cmp(want.Mod(want, m)) != 0) {
				t.Fatalf("1/%x mod %x is %x, %t; want %x", x, m, z, exists.Reveal(), want)
			}
		})
	}
}
