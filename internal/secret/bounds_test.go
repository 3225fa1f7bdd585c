package secret

import (
	"math"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	in "github.com/binpow/binpow/internal/testbound"
	"github.com/binpow/binpow/internal/testnum"
)

// stepsNeeded is the paper's theorem 11.2, for f and g of so many bits.
func stepsNeeded(bits int) int64 {
	if bits < 46 {
		return (49*int64(bits) + 80) / 17
	}
	return (49*int64(bits) + 57) / 17
}

// divisionStep is the paper's definition.
func divisionStep(delta, f, g int64) (_, _, _ int64) {
	if delta > 0 && g&1 == 1 {
		return 1 - delta, g, (g - f) / 2
	}
	return 1 + delta, f, (g + g&1*f) / 2
}

// Other steps would also find most inverses, but the theorem would not hold for them.
func TestDivisionSteps(t *testing.T) {
	src := testnum.New(4)
	for range 2000 {
		delta, f, g := src.Int64N(9)-4, src.Odd(signedBits).Int64(), src.Below(signedBits).Int64()
		gotDelta, m := divisionSteps(delta, f, g)
		got := [3]int64{gotDelta, (m.u*f + m.v*g) >> signedBits, (m.q*f + m.r*g) >> signedBits}
		for range signedBits {
			delta, f, g = divisionStep(delta, f, g)
		}
		if got != [3]int64{delta, f, g} {
			t.Fatalf("got %v, want %v", got, [3]int64{delta, f, g})
		}
	}
}

// The theorem is taken on trust for long numbers, and checked here for all short ones.
func TestStepsNeeded(t *testing.T) {
	for bits := 1; bits <= 9; bits++ {
		for pair := range int64(1) << (2*bits - 1) {
			delta, f, g := int64(firstDelta), pair>>bits<<1|1, pair&(1<<bits-1)
			for range stepsNeeded(bits) {
				delta, f, g = divisionStep(delta, f, g)
			}
			if g != 0 {
				t.Fatalf("%d bits: pair %d is not done", bits, pair)
			}
		}
	}
}

// The shape repeats itself as the length grows, so after the first thousand words this takes strides.
func TestInverseBounds(t *testing.T) {
	limb, factor := in.Below(in.Pow2(signedBits)), in.Within(in.Pow2(signedBits))
	for words := 1; words <= math.MaxInt32/arith.WordBits/2; words += 1 + words/1000*125 {
		bits := words * arith.WordBits
		rounds, limbs := inverseShape(bits)
		p := in.About(t, "%d words", words)
		p.Fits("the steps that it needs", in.Of(stepsNeeded(bits)), in.UpTo(in.Of(int64(rounds)*signedBits)))

		// In units of 2^bits: d and e start at 0 and 1, and a round adds less than m.
		size := in.Of(rounds)
		room := in.Pow2(limbs*signedBits - bits)
		p.Fits("d with its multiple of m", size.Sums(2), in.Below(room))
		top := in.Within(size).Times(in.Pow2(signedBits)).Over(room).Or(limb)

		// The two factors of a row sum to at most 2^30 in size.
		carry := in.Int64.Shift(signedBits)
		p.Fits("a sum in a round", factor.Times(in.Within(top)).Plus(limb.Times(limb), carry), in.Int64)
		p.Fits("a sum at the end", size.Times(limb).Plus(in.Within(top), carry), in.Int64)
	}
}
