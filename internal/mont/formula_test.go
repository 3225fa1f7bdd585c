package mont

import (
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/testnum"
)

// TestFormulas runs random formulas on registers that start anywhere below R, and
// compares them with math/big, and word for word with the interpreter.
func TestFormulas(t *testing.T) {
	const registers = 4
	src, guard := testnum.New(21), testnum.NewGuard(t)
	for round := range rounds(3000) {
		bits := max(64*(1+src.IntN(11))-src.IntN(2)*src.IntN(64), 2)
		if round%300 == 0 {
			bits = 7000
		}
		m := src.Odd(bits)
		f := NewField(m)
		if round%4 == 3 {
			f = newField(portableKernelFor(arith.Words(bits)), m)
		}
		machine, twin := f.NewMachine(registers), f.NewMachine(registers)
		var want [registers]*big.Int
		for r := range Register(registers) {
			copy(twin.element(r), src.Words(f.modulus.size))
			want[r] = twin.Int(r)
		}
		machine.registers, machine.carry = guard.Output(twin.registers), guard.Input(f.carry)

		var formula Formula
		for range 1 + src.IntN(6) {
			z, x, y := Register(src.IntN(registers)), Register(src.IntN(registers)), Register(src.IntN(registers))
			kind, v := src.IntN(4), new(big.Int)
			formula = append(formula, []Operation{Mul(z, x, y), Sqr(z, x), Add(z, x, y), Sub(z, x, y)}[kind])
			if kind == 1 {
				y = x
			}
			want[z] = v.Mod([]func(x, y *big.Int) *big.Int{v.Mul, v.Mul, v.Add, v.Sub}[kind](want[x], want[y]), m)
		}
		machine.Run(formula)
		twin.interpret(formula)
		if !slices.Equal(machine.registers, twin.registers) {
			t.Fatalf("%v mod %x\ngot  %x\nwant %x", formula, m, machine.registers, twin.registers)
		}
		for r := range Register(registers) {
			if got := machine.Int(r); got.Cmp(want[r]) != 0 || machine.IsZero(r) != (got.Sign() == 0) {
				t.Fatalf("%v mod %x: register %d is %x (zero: %t), want %x", formula, m, r, got, machine.IsZero(r), want[r])
			}
		}
		guard.Check()
	}
}

func TestMultiplesOfTheModulusAreZero(t *testing.T) {
	src := testnum.New(22)
	for bits := 2; bits < 700; bits++ {
		m := src.Odd(bits)
		machine := NewField(m).NewMachine(1)
		multiple := src.Below(machine.ring.rBits)
		multiple.Sub(multiple, new(big.Int).Mod(multiple, m))
		arith.Set(machine.element(0), multiple.Bits())
		if !machine.IsZero(0) {
			t.Fatalf("%x is not zero mod %x", multiple, m)
		}
	}
}
