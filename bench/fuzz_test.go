package main

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/binpow/binpow/modexp"
)

// repeated returns a number of exactly the given length, whose bytes repeat the pattern. So a short
// input, which the fuzzer mutates well, can stand for a long number.
func repeated(pattern []byte, bits int) *big.Int {
	if len(pattern) == 0 {
		pattern = []byte{0}
	}
	z := new(big.Int).SetBytes(bytes.Repeat(pattern, bits/8/len(pattern)+1))
	return z.Mod(z, shifted(big.NewInt(1), bits)).SetBit(z, bits-1, 1)
}

// FuzzExpAgainstGMP takes the length of the modulus and its power of two as inputs of their own,
// so that every kernel, and every split of an even modulus, is one mutation away.
func FuzzExpAgainstGMP(f *testing.F) {
	f.Logf("kernel: %s", modexp.Kernel())
	r := rand.New(rand.NewPCG(11, 12))
	for _, bits := range []uint16{1, 63, 64, 65, 128, 256, 384, 512, 576, 577, 1024, 2048, 2494, 2495, 4096, 4544, 6080, 6081, 16638, 39934, 39935, 65535} {
		for _, twos := range []uint16{0, 1, bits / 2} {
			f.Add(edgy(r, 200).Bytes(), edgy(r, 100).Bytes(), edgy(r, 200).Bytes(), bits-1, twos, uint8(r.Uint32()))
		}
	}
	f.Fuzz(func(t *testing.T, base, exp, mod []byte, length, twos uint16, shape uint8) {
		bits := int(length) + 1
		m := repeated(mod, bits-int(twos)%bits)
		shifted(m.SetBit(m, 0, 1), int(twos)%bits)

		x := new(big.Int).SetBytes(base)
		switch shape >> 3 % 4 {
		case 1:
			x = repeated(base, bits)
		case 2:
			x = repeated(base, 2*bits+1)
		case 3:
			x.Sub(m, x)
		}
		// A power costs about bits² for each byte of its exponent, and this keeps it to milliseconds.
		y := new(big.Int).SetBytes(exp[:min(len(exp), 600, 2+(1<<30)/bits/bits)])
		for i, v := range []*big.Int{x, y, m} {
			if shape>>i&1 != 0 {
				v.Neg(v)
			}
		}
		checkAgainstGMP(t, x, y, m)
	})
}
