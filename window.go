package binpow

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"math/bits"
	"slices"
)

// The methods that write n as a sum of terms digit·2^position, fill a table with
// x^digit, and apply Horner's rule. A table ends at the largest digit in use.
//
// Menezes, van Oorschot and Vanstone, Handbook of Applied Cryptography, 14.82 and 14.85.
// Hankerson, Menezes and Vanstone, Guide to Elliptic Curve Cryptography, 3.35.

// MaxWidth is the widest window, in bits.
const MaxWidth = 12

// FixedWindow reads the exponent in base 2^Width, from the top. Register d holds
// x^d. Width is from 1 to [MaxWidth], or 0 for the one with the fewest steps.
type FixedWindow struct{ Width int }

// Steps implements [Method].
func (m FixedWindow) Steps(n *big.Int) (iter.Seq[Step], error) { return windowSteps(m, n) }

func (m FixedWindow) count(n *big.Int) (Counts, error) { return windowCount(m, n) }

func (m FixedWindow) recode(n *big.Int) (recoding, error) {
	width := m.Width
	if width == 0 {
		return cheapestWidth(n, func(w int) FixedWindow { return FixedWindow{w} }).recode(n)
	}
	return recoding{stride: 1, terms: func(yield func(term) bool) {
		for at := (n.BitLen() - 1) / width * width; at >= 0; at -= width {
			if digit := window(n, at, width); digit != 0 && !yield(term{digit, at}) {
				return
			}
		}
	}}, checkWidth(width, 1)
}

// SlidingWindow reads the exponent from the top in runs of at most Width bits
// that start and end with a one, so its table needs only odd powers. Register d
// holds x^d. Width is from 1 to [MaxWidth], or 0 for the one with the fewest steps.
type SlidingWindow struct{ Width int }

// Steps implements [Method].
func (m SlidingWindow) Steps(n *big.Int) (iter.Seq[Step], error) { return windowSteps(m, n) }

func (m SlidingWindow) count(n *big.Int) (Counts, error) { return windowCount(m, n) }

func (m SlidingWindow) recode(n *big.Int) (recoding, error) {
	width := m.Width
	if width == 0 {
		return cheapestWidth(n, func(w int) SlidingWindow { return SlidingWindow{w} }).recode(n)
	}
	return recoding{stride: 2, terms: func(yield func(term) bool) {
		for end := n.BitLen(); end > 0; {
			at := max(end-width, 0)
			digit := window(n, at, end-at)
			if top := bits.Len(uint(digit)); at+top < end {
				end = at + top // past the zeros
				continue
			}
			zeros := bits.TrailingZeros(uint(digit))
			if !yield(term{digit >> zeros, at + zeros}) {
				return
			}
			end = at
		}
	}}, checkWidth(width, 1)
}

// NAF writes the exponent in signed digits, its non-adjacent form, so that a run
// of ones costs one multiplication by an inverse. It suits groups in which
// inverses are cheap, and needs an [Inverter] if any digit is negative.
//
// The digits are odd and below 2^(Width-1) in size, and of any Width in a row at
// most one is not zero. Width is from 2 to [MaxWidth], or 0 for 2, the classic
// form with the digits -1, 0 and 1.
type NAF struct{ Width int }

// Steps implements [Method].
func (m NAF) Steps(n *big.Int) (iter.Seq[Step], error) { return windowSteps(m, n) }

func (m NAF) recode(n *big.Int) (recoding, error) {
	width := cmp.Or(m.Width, 2)
	if err := checkWidth(width, 2); err != nil {
		return recoding{}, err
	}
	// What is left to write is floor(n / 2^at) + carry.
	var terms []term
	for at, carry := 0, 0; at < n.BitLen() || carry > 0; {
		digit := window(n, at, width) + carry
		if digit%2 == 0 {
			at++
			continue
		}
		carry = digit >> (width - 1)
		terms = append(terms, term{digit - carry<<width, at})
		at += width
	}
	slices.Reverse(terms)
	return recoding{stride: 2, terms: slices.Values(terms)}, nil
}

func checkWidth(width, least int) error {
	if width < least || width > MaxWidth {
		return fmt.Errorf("%w: the width is %d, and must be from %d to %d", ErrMethod, width, least, MaxWidth)
	}
	return nil
}

// window returns the width bits of n from position at up.
func window(n *big.Int, at, width int) int {
	words, i, shift := n.Bits(), at/bits.UintSize, at%bits.UintSize
	var w big.Word
	if i < len(words) {
		w = words[i] >> shift
	}
	if i+1 < len(words) {
		w |= words[i+1] << (bits.UintSize - shift)
	}
	return int(w & (1<<width - 1))
}
