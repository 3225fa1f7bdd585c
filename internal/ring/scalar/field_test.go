package scalar

import (
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/mont"
	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/internal/test/testring"
)

// defaultFor returns a kernel such as a field of the given bits would have.
func defaultFor(bits int) testring.Kernel {
	for _, k := range []testring.Kernel{unrolledTest, twoBlocksTest, blocksTest} {
		if cpu.Scalar && bits <= k.MaxBits {
			return k
		}
	}
	return portableTest
}

// checkFormula runs a random formula on registers that start anywhere below R, and compares them
// with math/big, and word for word with the twin, which interprets it.
func checkFormula(t *testing.T, src testnum.Source, guard *testnum.Guard, m *big.Int, f, interpreter ring.Modulus[ring.Field]) {
	t.Helper()
	const registers = 4
	testring.GuardConstants(f, guard)
	mem := new(ring.Memory)
	field, twin, n := f.Ring(mem), interpreter.Ring(mem), f.Len()
	var want [registers]*big.Int
	var interpreted []Word
	for r := range want {
		interpreted = append(interpreted, src.Words(n)...)
		want[r] = testnum.Int(twin.Leave(interpreted[r*n:])[0])
	}
	got := guard.Output(interpreted)

	var formula ring.Formula
	for range 1 + src.IntN(6) {
		z, x, y := ring.Register(src.IntN(registers)), ring.Register(src.IntN(registers)), ring.Register(src.IntN(registers))
		kind, v := src.IntN(4), new(big.Int)
		formula = append(formula, []ring.Operation{ring.Mul(z, x, y), ring.Sqr(z, x), ring.Add(z, x, y), ring.Sub(z, x, y)}[kind])
		if kind == 1 {
			y = x
		}
		want[z] = v.Mod([]func(x, y *big.Int) *big.Int{v.Mul, v.Mul, v.Add, v.Sub}[kind](want[x], want[y]), m)
	}
	field.Evaluate(got, formula)
	twin.Evaluate(interpreted, formula)
	if !slices.Equal(got, interpreted) {
		t.Fatalf("%v mod %x\ngot  %x\nwant %x", formula, m, got, interpreted)
	}
	for r := range want {
		x := got[r*n:][:n]
		if value := testnum.Int(field.Leave(x)[0]); value.Cmp(want[r]) != 0 || field.IsZero(x) != (value.Sign() == 0) {
			t.Fatalf("%v mod %x: register %d is %x, want %x", formula, m, r, value, want[r])
		}
	}
	guard.Check()
}

func checkMontgomeryFormula(t *testing.T, src testnum.Source, guard *testnum.Guard, m *big.Int, k testring.Kernel) {
	t.Helper()
	mem := new(ring.Memory)
	multiplier := k.Build(m.Bits(), mem)
	checkFormula(t, src, guard, m, mont.NewField(multiplier, EvaluatorOf(multiplier), m.Bits(), mem), mont.NewField(multiplier, nil, m.Bits(), mem))
}

func TestFormulas(t *testing.T) {
	src, guard := testnum.New(21), testnum.NewGuard(t)
	for round := range testring.Rounds(3000) {
		bits := max(64*(1+src.IntN(11))-src.IntN(2)*src.IntN(64), 2)
		if round%300 == 0 {
			bits = 7000
		}
		k := testKernels()[round/4%len(testKernels())]
		if round%4 != 3 || bits < k.MinBits || bits > k.MaxBits {
			k = defaultFor(bits)
		}
		checkMontgomeryFormula(t, src, guard, src.Odd(bits), k)
	}
}

// Most of these moduli are sparse, and the rest miss that by one word.
func TestSparseFormulas(t *testing.T) {
	src, guard := testnum.New(23), testnum.NewGuard(t)
	for range testring.Rounds(5000) {
		words := src.Words(4)
		words[0], words[2], words[3] = ^Word(2*(src.IntN(10)/9)), Word(src.IntN(10)/9), max(words[3], 1)
		m := testnum.Int(words)
		checkMontgomeryFormula(t, src, guard, m, defaultFor(m.BitLen()))
	}
}

func TestFoldingFormulas(t *testing.T) {
	src, guard := testnum.New(24), testnum.NewGuard(t)
	for range testring.Rounds(10_000) {
		// m is 2^(n·WordBits - shift) - c, where c·2^shift has one word.
		n, shift := asmspec.MinFolding+src.IntN(asmspec.MaxFolding-asmspec.MinFolding+1), src.IntN(2)*src.IntN(arith.WordBits)
		m, mem := testnum.Pow2(n*arith.WordBits-shift), new(ring.Memory)
		m.Sub(m, testnum.Int([]Word{src.Words(1)[0]>>shift | 1}))
		interpreter := mont.NewPlainField(newFolding(m.Bits(), mem), nil, m.Bits(), mem)
		f := NewFoldingField(m.Bits(), mem)
		if f == nil {
			f = interpreter
		}
		checkFormula(t, src, guard, m, f, interpreter)
	}
}

func TestFoldingKeepsTheContract(t *testing.T) {
	src, mem := testnum.New(25), new(ring.Memory)
	for n := asmspec.MinFolding; n <= asmspec.MaxFolding; n++ {
		m := testnum.Plus(testnum.Pow2(n*arith.WordBits-n), -189)
		testring.CheckRing(t, "folding", mont.NewPlainField(newFolding(m.Bits(), mem), nil, m.Bits(), mem).Ring(mem), src, m, m)
		if m.SetBit(m, arith.WordBits-n, 0); newFolding(m.Bits(), mem) != nil {
			t.Errorf("%x folds by one word", m)
		}
	}
}

func TestMultiplesOfTheModulusAreZero(t *testing.T) {
	src := testnum.New(22)
	for bits := 2; bits < 700; bits++ {
		m := src.Odd(bits)
		mem := new(ring.Memory)
		field := mont.NewField(defaultFor(bits).Build(m.Bits(), mem), nil, m.Bits(), mem).Ring(mem)
		multiple := src.Below(field.Len() * arith.WordBits)
		multiple.Sub(multiple, new(big.Int).Mod(multiple, m))
		if !field.IsZero(testnum.Pad(multiple, field.Len())) {
			t.Fatalf("%x is not zero mod %x", multiple, m)
		}
	}
}
