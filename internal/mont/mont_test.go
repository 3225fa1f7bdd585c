package mont

import (
	"math/big"
	"os"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/testnum"
)

// A testKernel is a kernel that this process can run.
type testKernel struct {
	name    string
	kernel  kernel
	minBits int
	maxBits int
	// bound returns the number that every element stays below.
	bound func(m *Modulus) *big.Int
}

func belowR(m *Modulus) *big.Int { return testnum.Pow2(m.rBits) }

var testKernels = []testKernel{
	{"portable", portable{}, 2, 1 << 20, belowR},
	{"two-words", twoWords{}, arith.WordBits + 1, 2 * arith.WordBits, belowR},
	{"four-words", fourWords{}, 2, 4 * arith.WordBits, belowR},
	{"subquadratic", subquadratic{}, 2, 1 << 20, belowR},
}

func rounds(full int) int {
	if testing.Short() {
		return max(full/6, 3)
	}
	return full
}

func newRing(k kernel, value *big.Int) *Ring {
	m, r := new(Modulus), new(Ring)
	m.init(k, value, new(arith.Arena), new(arith.Calculator))
	r.Init(m, new(arith.Arena))
	return r
}

// guarded returns r with its constants and scratch under guard.
func guarded(r *Ring, guard *testnum.Guard) *Ring {
	m := *r.Modulus
	m.constants = guard.Input(m.constants)
	return &Ring{Modulus: &m, scratch: guard.Dirty(m.scratchLen)}
}

func packed(r *Ring, x *big.Int) []Word {
	z := make([]Word, r.size)
	r.kernel.pack(z, x.Bits())
	return z
}

func unpacked(r *Ring, x []Word) *big.Int {
	z := make([]Word, arith.Words(r.rBits))
	r.kernel.unpack(z, x)
	return testnum.Int(z)
}

// operand returns a number below bound, often at an edge of the range or of the modulus.
func operand(src testnum.Source, m, bound *big.Int) *big.Int {
	x := src.Below(bound.BitLen())
	switch src.IntN(8) {
	case 0:
		x = testnum.Plus(bound, -1)
	case 1:
		x = testnum.Plus(m, src.Int64N(3)-1)
	}
	return x.Mod(x, bound)
}

func TestRequiredKernel(t *testing.T) {
	for _, k := range testKernels {
		t.Logf("testing the %s kernel", k.name)
	}
	if want := os.Getenv("BINPOW_REQUIRE_KERNEL"); want != "" && Name() != want {
		t.Fatalf("the kernel is %s, but BINPOW_REQUIRE_KERNEL is %s", Name(), want)
	}
}

// TestContract checks each kernel's products against their definition, over
// the whole range of its elements and with every aliasing.
func TestContract(t *testing.T) {
	for _, k := range testKernels {
		t.Run(k.name, func(t *testing.T) {
			src, guard := testnum.New(1), testnum.NewGuard(t)
			for bits := k.minBits; bits <= min(k.maxBits, 9000); bits += 1 + bits/24 {
				for range rounds(18) {
					checkContract(t, k, src, guard, src.Odd(bits))
				}
			}
		})
	}
}

func checkContract(t *testing.T, k testKernel, src testnum.Source, guard *testnum.Guard, m *big.Int) {
	t.Helper()
	r := guarded(newRing(k.kernel, m), guard)
	bound := k.bound(r.Modulus)
	x, y := operand(src, m, bound), operand(src, m, bound)
	_, general := k.kernel.(generalKernel)
	check := func(op string, z []Word, x, y *big.Int) {
		got := unpacked(r, z)
		diff := new(big.Int).Lsh(got, uint(r.rBits))
		diff.Sub(diff, new(big.Int).Mul(x, y))
		if diff.Mod(diff, m).Sign() != 0 || got.Cmp(bound) >= 0 || general && !slices.Equal(z, packed(r, got)) {
			t.Fatalf("%s\nx = %x\ny = %x\nm = %x\ngot %x", op, x, y, m, z)
		}
	}
	xs, ys, z := guard.Input(packed(r, x)), guard.Input(packed(r, y)), guard.Dirty(r.size)

	r.Mul(z, xs, ys)
	check("Mul", z, x, y)
	copy(z, xs)
	r.Mul(z, z, ys)
	check("Mul into x", z, x, y)
	copy(z, ys)
	r.Mul(z, xs, z)
	check("Mul into y", z, x, y)
	r.Mul(z, xs, packed(r, big.NewInt(1)))
	if general && unpacked(r, z).Cmp(m) > 0 {
		t.Fatalf("%x times 1 is above the modulus %x", x, m)
	}

	r.Sqr(z, xs)
	check("Sqr", z, x, x)
	once := unpacked(r, z)
	r.Sqr(z, z)
	check("Sqr in place", z, once, once)
	guard.Check()
}

func TestEnterAndLeave(t *testing.T) {
	var calc arith.Calculator
	for _, k := range testKernels {
		src := testnum.New(2)
		for bits := k.minBits + 2; bits <= min(k.maxBits, 2200); bits += 1 + bits/12 {
			// m is root², so that the square of root is a true zero.
			root := src.Odd(bits / 2)
			m := new(big.Int).Mul(root, root)
			r := newRing(k.kernel, m)
			for _, reused := range []bool{false, true} {
				if reused {
					r.PrepareForReuse(new(arith.Arena), &calc)
				}
				for _, x := range []*big.Int{root, m, new(big.Int), testnum.Plus(m, -1), src.Below(3 * bits)} {
					z, got := make([]Word, r.Len()), big.NewInt(-5)
					r.Enter(z, x, &calc)
					r.Sqr(z, z)
					if r.Leave(got, z, &calc); got.Cmp(new(big.Int).Exp(x, big.NewInt(2), m)) != 0 {
						t.Fatalf("%s: %x squared mod %x = %x", k.name, x, m, got)
					}
				}
			}
		}
	}
}

func TestRun(t *testing.T) {
	const entries = 5
	for _, k := range testKernels {
		src, guard := testnum.New(3), testnum.NewGuard(t)
		for bits := max(k.minBits, 64); bits <= min(k.maxBits, 640); bits += 32 {
			for _, length := range []int{1, 2, 3, 9, 40, MaxSteps} {
				m := src.Odd(bits)
				r := guarded(newRing(k.kernel, m), guard)
				element := func() []Word { return packed(r, operand(src, m, k.bound(r.Modulus))) }
				var table []Word
				for range entries {
					table = append(table, element()...)
				}
				program := make([]Step, length)
				for i := range program {
					program[i] = []Step{Square, MulBy(src.UintN(entries))}[src.IntN(2)]
				}
				want := element()
				got := guard.Output(want)
				r.Run(got, guard.Input(table), program)
				if Interpret(r, want, table, program); !slices.Equal(got, want) {
					t.Fatalf("%s mod %x: %v gives %x, want %x", k.name, m, program, got, want)
				}
				guard.Check()
			}
		}
	}
}
