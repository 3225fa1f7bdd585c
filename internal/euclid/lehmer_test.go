package euclid

import (
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/test/testnum"
)

// isEuclids reports whether the steps are those of Euclid's algorithm on a and b. They are if they
// leave two natural numbers in order.
func (t transition) isEuclids(a, b *big.Int) bool {
	cross := func(p, q uint) *big.Int {
		x, y := new(big.Int).SetUint64(uint64(p)), new(big.Int).SetUint64(uint64(q))
		x.Sub(x.Mul(x, a), y.Mul(y, b))
		return x.Mul(x, big.NewInt(int64(t.sign())))
	}
	first, second := cross(t.p, t.q), cross(t.r, t.s)
	return t.isEmpty() || second.Sign() <= 0 && second.CmpAbs(first) < 0 && first.Sign() > 0
}

// The true numbers are at each corner of what the approximations allow. Short ones come to a doubtful step soon.
func TestSimulateDoubtsEnough(t *testing.T) {
	const unit = 1 << 20
	src := testnum.New(50)
	for doubt, errors := range map[uint][]int64{1: {0, unit - 1}, secondDoubt: {1 - unit, 2*unit - 1}} {
		for range 4000 {
			a := 4 + src.Int64N(5000)
			b := 2 + src.Int64N(a-1)
			steps := simulate(uint(a), uint(b), doubt, 1<<20)
			for corner := range 4 {
				if !steps.isEuclids(big.NewInt(a*unit+errors[corner%2]), big.NewInt(b*unit+errors[corner/2])) {
					t.Fatalf("with a doubt of %d, %d and %d give %+v", doubt, a, b, steps)
				}
			}
		}
	}
}

func TestPredict(t *testing.T) {
	src := testnum.New(51)
	for round := range 20000 {
		bits := 2 + src.IntN(4*arith.WordBits)
		a, b := src.Exactly(bits), src.Below(bits-1)
		if round%2 == 0 {
			a, b = a.Add(a, src.Uniform(bits)), src.Uniform(bits-1)
		}
		if steps := predict(a.Bits(), testnum.Pad(b, len(a.Bits()))); !steps.isEuclids(a, b) || int(steps.s) < 0 {
			t.Fatalf("%x and %x give %+v", a, b, steps)
		}
	}
}

func TestCross(t *testing.T) {
	src, guard := testnum.New(56), testnum.NewGuard(t)
	for round := range 600 {
		n, mask := 1+round/2%20, -arith.Word(round%2)
		var entries [4]*big.Int
		for i := range entries {
			entries[i] = src.Below(arith.WordBits - 1)
		}
		step := transition{uint(entries[0].Uint64()), uint(entries[1].Uint64()), uint(entries[2].Uint64()), uint(entries[3].Uint64())}
		x, y := src.Words(n), src.Words(n)
		row := func(own *big.Int, x []arith.Word, other *big.Int, y []arith.Word) []arith.Word {
			z := new(big.Int).Mul(other, testnum.Int(y))
			if mask != 0 {
				z.Neg(z)
			}
			z.Add(z, new(big.Int).Mul(own, testnum.Int(x)))
			return testnum.Pad(z.Mod(z, testnum.Pow2(n*arith.WordBits)), n)
		}
		for _, f := range []func(x, y []arith.Word, t transition, mask arith.Word){cross, crossGo} {
			a, b := guard.Output(x), guard.Output(y)
			if f(a, b, step, mask); !slices.Equal(a, row(entries[0], x, entries[1], y)) || !slices.Equal(b, row(entries[3], y, entries[2], x)) {
				t.Fatalf("%+v with the mask %x takes %x and %x to %x and %x", step, mask, x, y, a, b)
			}
			guard.Check()
		}
	}
}
