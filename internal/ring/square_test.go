package ring

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/testnum"
)

func TestSquareRoot(t *testing.T) {
	src := testnum.New(18)
	for bits := 2; bits < 1200; bits += 1 + bits/40 {
		root := src.Odd(bits)
		m := new(big.Int).Mul(root, root)
		if got := squareRoot(m.Bits()); testnum.Int(got).Cmp(root) != 0 {
			t.Fatalf("the root of %x is %x, want %x", m, got, root)
		}
		// The last of these has every residue of a square that the quick test looks at.
		disguise := new(big.Int).Lsh(testnum.Plus(testnum.Pow2(64), -1), 3)
		for _, miss := range []*big.Int{testnum.Plus(m, 2), testnum.Plus(m, -2), testnum.Plus(m, 8), disguise.Add(disguise, m)} {
			if got := testnum.Int(squareRoot(miss.Bits())); got.Sign() != 0 && got.Mul(got, got).Cmp(miss) != 0 {
				t.Fatalf("%x is taken for a square", miss)
			}
		}
	}
}

func eachDigitsKernel(t *testing.T, test func(k *kernel)) {
	if len(doublesLanes()) == 0 {
		t.Skip("FMA is missing or switched off")
	}
	for _, k := range kernels {
		if k.digits != nil && k.serves(1) {
			test(k)
		}
	}
}

func TestContractOfSquares(t *testing.T) {
	src, mem := testnum.New(19), new(Memory)
	eachDigitsKernel(t, func(k *kernel) {
		for bits := 2; bits < 4300; bits += 1 + bits*8/rounds(120) {
			root, n := src.Odd(bits), arith.Words(bits)+src.IntN(2)
			m := new(big.Int).Mul(root, root)
			public := func(m *big.Int) Modulus[Ring] { return portableKernel.prepare(m.Bits(), false, mem) }
			r := publicSquare{newSquare(k.digits(root.Bits(), bits, mem), public(m), public(root), mem)}.Ring(mem)
			checkRing(t, k.name+", public", r, src, root, m)

			secret := func(m *big.Int, n int) Modulus[Secret] {
				return prepareSecret(&portableKernel, [][]Word{testnum.Pad(m, n)}, mem, mem)
			}
			digits := k.digits(testnum.Pad(root, n), n*arith.WordBits, mem)
			checkRing(t, k.name+", secret", secretSquare{newSquare(digits, secret(m, 2*n), secret(root, n), mem)}.Ring(mem), src, root, m)
			mem.Reset()
		}
	})
}

// The twin here is the identity itself, in big integers. Digits go up to their bound, of either
// sign, at the longest modulus for each length of element.
func TestTwoDigitsAtTheirBounds(t *testing.T) {
	src, guard := testnum.New(20), testnum.NewGuard(t)
	eachDigitsKernel(t, func(kernel *kernel) {
		eachDoublesShape(kernel.digits(plainOne, 1, new(Memory)).lanes, func(bits int) {
			if bits > maxDoublesBits/2+500 || testing.Short() && bits > 3000 {
				return
			}
			for round := range rounds(18) {
				m := []*big.Int{src.Odd(bits), testnum.Plus(testnum.Pow2(bits), -1), big.NewInt(3)}[round%3]
				k := kernel.digits(m.Bits(), bits, new(Memory))
				k.table, k.quotient = guard.Input(k.table), guard.Input(k.quotient)
				checkTwoDigits(t, k, src, guard, m)
			}
		})
	})
}

func checkTwoDigits(t *testing.T, k *twoDigits, src testnum.Source, guard *testnum.Guard, m *big.Int) {
	size, scratch := k.words()
	bound, square := new(big.Int).Lsh(m, uint(k.limbBits)), new(big.Int).Mul(m, m)
	bound.Mul(bound, big.NewInt(int64(k.limbs)))
	digit := func() []Word {
		x, z := operand(src, m, bound), make([]Word, k.size)
		if src.IntN(3) == 0 { // every limb at its largest, as far as the bound allows
			x.SetInt64(0)
			for bit := k.limbBits - 1; bit < bound.BitLen()-2; bit += k.limbBits {
				x.SetBit(x, bit, 1)
			}
		}
		k.split(z, x.Bits())
		for i, sign := 0, float64(1-2*src.IntN(2)); i < len(z); i++ {
			z[i] = wordOf(sign * doubleOf(z[i]))
		}
		return z
	}
	value := func(x []Word) *big.Int {
		a, b := valueOfDoubles(x[:k.size], k.limbBits), valueOfDoubles(x[k.size:], k.limbBits)
		largest := float64(int64(1)<<k.limbBits/2 + 1<<(53-k.limbBits))
		if a.CmpAbs(bound) > 0 || b.CmpAbs(bound) > 0 || slices.ContainsFunc(x, func(w Word) bool { return max(doubleOf(w), -doubleOf(w)) > largest }) {
			t.Fatalf("%x passes its bounds mod %x²", x, m)
		}
		return a.Add(a, b.Mul(b, m))
	}
	x := guard.Input(slices.Concat(digit(), digit()))
	for _, y := range [][]Word{x, guard.Input(slices.Concat(digit(), digit()))} {
		z := guard.Dirty(size)
		k.mul(z, x, y, guard.Dirty(scratch))
		got, want := value(z), value(x)
		if got.Lsh(got, uint(k.bits())).Sub(got, want.Mul(want, value(y))); got.Mod(got, square).Sign() != 0 {
			t.Fatal(fmt.Sprint(k.lanes, " lanes, ", k.vectors, " vectors:"), fmt.Sprintf("x = %x\ny = %x\nm = %x", x, y, m))
		}
	}
	guard.Check()
}
