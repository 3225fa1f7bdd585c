package exact

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// shortWords is the length of the longest power for raiseShort. It is below Karatsuba's threshold, so no scratch is needed.
const shortWords = 24

// isShort reports whether x is not zero, and x^n for n ≥ 1 can be seen to have at most shortWords.
func isShort(x, n []arith.Word) bool {
	const most = shortWords * arith.WordBits
	return len(n) == 1 && n[0] <= most && len(x) > 0 && len(x) <= shortWords && arith.BitLen(x)*int(n[0]) <= most
}

// raiseShort sets z = x^n where isShort holds. It is raise with no set-up, which would take most of the time.
func raiseShort(z *big.Int, x []arith.Word, n uint) {
	var buffers [2][shortWords + 1]arith.Word
	power, free, other := x, &buffers[0], &buffers[1]
	for i := bits.Len(n) - 2; i >= 0; i-- {
		square := free[:2*len(power)]
		switch len(power) {
		case 1:
			square[1], square[0] = arith.MulWords(power[0], power[0])
		case 2:
			squareTwo((*[4]arith.Word)(square), power[0], power[1])
		default:
			arith.Sqr(square, power, nil)
		}
		power, free, other = trimmed(square), other, free
		switch {
		case n>>i&1 == 0:
		case len(x) == 1:
			var carry arith.Word
			for j, w := range power {
				carry, power[j] = arith.MulAdd(w, x[0], carry, 0)
			}
			if carry != 0 {
				power = power[:len(power)+1]
				power[len(power)-1] = carry
			}
		default:
			product := free[:len(power)+len(x)]
			arith.MulRows(product, power, x)
			power, free, other = trimmed(product), other, free
		}
	}
	z.SetBits(append(z.Bits()[:0], power...))
}

// squareTwo sets z to the square of x1:x0.
func squareTwo(z *[4]arith.Word, x0, x1 arith.Word) {
	carry, z0 := arith.MulWords(x0, x0)
	high, middle := arith.MulAdd(x0, x1, carry, 0)
	carry, z1 := arith.MulAdd(x0, x1, middle, 0)
	z3, z2 := arith.MulAdd(x1, x1, carry, high)
	z[0], z[1], z[2], z[3] = z0, z1, z2, z3
}
