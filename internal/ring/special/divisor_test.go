package special

import (
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/internal/test/testring"
)

func TestDivisor(t *testing.T) {
	testring.Need64Bits(t)
	const words = 4
	src, mem := testnum.New(7), new(ring.Memory)
	check := func(multiple, d *big.Int) {
		m, rest := new(big.Int).QuoRem(multiple, d, new(big.Int))
		got := MultipleOf(m.Bits(), words, mem)
		if rest.Sign() != 0 || testnum.Int(got).Cmp(multiple) != 0 {
			t.Fatalf("%x/%d gives %x", multiple, d, got)
		}
		form, _ := FormOf(got)
		r := Divisor(m.Bits(), ring.AsRing(NewModulus(got, form, mem), mem), mem).Ring(mem)
		testring.CheckRing(t, "a divisor", r, src, m, m)
		mem.Reset()
	}
	// 2^a ± 1 divides 2^(a·k) ± 1 for an odd k, and a + 1 bits fit in the words.
	for a := 2; a < 64*words; a++ {
		for _, c := range []int64{1, -1} {
			check(testring.PseudoMersenne(1, a*(1000/a|1), c), testring.PseudoMersenne(1, a, c))
		}
	}
	for range 100 {
		d, k, n := big.NewInt(3+2*src.Int64N(1<<29)), 1+2*src.Int64N(1<<30), 600+src.IntN(200)
		c := new(big.Int).Mod(testring.PseudoMersenne(k, n, 0), d)
		if c.Neg(c).Bit(0) == 0 {
			c.Add(c, d)
		}
		if new(big.Int).GCD(nil, nil, c, new(big.Int).Mul(d, big.NewInt(k))).BitLen() == 1 {
			check(testring.PseudoMersenne(k, n, c.Int64()), d)
		}
	}
	for range 2000 {
		m := src.Odd(400 + src.IntN(400))
		if got := MultipleOf(m.Bits(), words, mem); got != nil && new(big.Int).Mod(testnum.Int(got), m).Sign() != 0 {
			t.Fatalf("%x is no multiple of %x", got, m)
		}
	}
}
