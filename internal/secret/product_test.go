package secret

import (
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/test/testnum"
)

// Factors need not be reduced, and a modulus may be far shorter than its words.
func TestMulBytes(t *testing.T) {
	src, rounds := testnum.New(8), 1500
	if testing.Short() {
		rounds = 200
	}
	for round := range rounds {
		n := []int{1, 2, 3, 4, 5, 8, 9, 16, 17, 33, 70}[round%11]
		bits := n * arith.WordBits
		m := src.Odd(bits - src.IntN(2)*src.IntN(bits))
		moduli := NewModuli(testnum.Pad(m, n))
		ones := testnum.Plus(testnum.Pow2(bits), -1)
		for _, x := range []*big.Int{m, ones, testnum.Plus(m, -1), src.Below(bits), src.Exactly(bits + 1)} {
			for _, y := range []*big.Int{ones, src.Below(bits)} {
				want := new(big.Int).Mul(x, y)
				Do(func(w *Workspace) {
					if z := w.MulBytes(moduli, x.Bytes(), y.Bytes()); len(z) != n || testnum.Int(z).Cmp(want.Mod(want, m)) != 0 {
						t.Fatalf("%x·%x mod %x is %x, want %x", x, y, m, z, want)
					}
				})
			}
		}
	}
}
