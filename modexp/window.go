package modexp

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// Menezes, van Oorschot and Vanstone, Handbook of Applied Cryptography, algorithm 14.85.

// A ring multiplies elements of some fixed length, in a form of its own. The
// destination may be an operand.
type ring interface {
	Mul(z, x, y []big.Word)
	// Sqr sets z = x^(2^times), for times ≥ 1.
	Sqr(z, x []big.Word, times int)
}

// An exponent is a natural number whose top word is not zero.
type exponent []big.Word

func (y exponent) bitLen() int { return y.lenBelow(len(y) * arith.WordBits) }

// lenBelow returns the bit length of y mod 2^end.
func (y exponent) lenBelow(end int) int {
	for end > 0 {
		top := uint(end - 1)
		if w := uint(y[top/arith.WordBits]) << (^top % arith.WordBits); w != 0 {
			return end - bits.LeadingZeros(w)
		}
		end = int(top &^ (arith.WordBits - 1))
	}
	return 0
}

// window returns the highest run of at most width bits below end that starts
// and ends with a one, and the position of its lowest bit. Both are zero if
// there is no such run.
func (y exponent) window(end, width int) (digit uint, position int) {
	end = y.lenBelow(end)
	if end == 0 {
		return 0, 0
	}
	low := max(end-width, 0)
	digit = uint(arith.WordAt(y, low)) & (1<<(uint(end-low)%arith.WordBits) - 1)
	zeros := bits.TrailingZeros(digit)
	return digit >> (uint(zeros) % arith.WordBits), low + zeros
}

// maxWidth bounds the table at 128 elements. A wider window could save under 2%.
const maxWidth = 8

// width returns the window width that needs the fewest products for y mod 2^end.
//
// Width w costs a table of 2^(w-1) odd powers, and a product for each window.
// A window and the zeros after it span about w - 1 + length/ones bits, so a
// sparse exponent such as 65537 gets no table however long it is.
func (y exponent) width(end int) int {
	ones := 0
	for _, w := range y[:arith.Words(end)] {
		ones += bits.OnesCount(uint(w))
	}
	length := float64(end)
	gap := length / float64(min(ones, end))
	w := 1
	// The step to w+1 saves length/span(w) - length/span(w+1) products.
	for span := gap; w < maxWidth && length > float64(max(1<<(w-1), 2))*span*(span+1); span++ {
		w++
	}
	return w
}

// slide sets z = z^(y mod 2^end) in r by sliding windows. If that exponent is
// zero, it sets z to the plain number 1.
func (w *workspace) slide(r ring, z []big.Word, y exponent, end int) error {
	if end = y.lenBelow(end); end == 0 {
		clear(z)
		z[0] = 1
		return nil
	}
	n, width := len(z), y.width(end)
	cost := productCost(n)

	table := w.arena.Take(n << (width - 1))
	power := func(odd uint) []big.Word { return table[int(odd/2)*n:][:n] }
	copy(table, z)
	if width > 1 {
		r.Sqr(z, z, 1)
	}
	for odd := uint(3); odd < 1<<width; odd += 2 {
		r.Mul(power(odd), power(odd-2), z)
		if err := w.meter.advance(0, cost); err != nil {
			return err
		}
	}

	// z is the power for the bits of y from end up.
	digit, end := y.window(end, width)
	copy(z, power(digit))
	stride := w.meter.stride(cost)
	for end > 0 {
		digit, position := y.window(end, width)
		for end > position {
			times := min(end-position, stride)
			r.Sqr(z, z, times)
			end -= times
			if err := w.meter.advance(times, uint64(times)*cost); err != nil {
				return err
			}
		}
		if digit != 0 {
			r.Mul(z, z, power(digit))
		}
	}
	return nil
}
