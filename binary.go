package binpow

import (
	"fmt"
	"iter"
	"math/big"
)

// The methods that need two registers.
//
// Knuth, The Art of Computer Programming, volume 2, section 4.6.3.
// Joye and Yen, "The Montgomery powering ladder", 2002.

// MaxRepeated is the largest exponent that [Repeated] will run.
const MaxRepeated = 1 << 20

// Repeated multiplies by x, n - 1 times. It is the yardstick for the other
// methods. Register 1 holds x.
type Repeated struct{}

// Steps implements [Method]. It returns [ErrExponent] if n is above [MaxRepeated].
func (Repeated) Steps(n *big.Int) (iter.Seq[Step], error) {
	if n.Cmp(big.NewInt(MaxRepeated)) > 0 {
		return nil, fmt.Errorf("%w: repeated multiplication stops at %d", ErrExponent, MaxRepeated)
	}
	return emitted(n, func(e *emitter) {
		e.copy(1, 0, NoBit)
		for left := n.Uint64() - 1; left > 0 && !e.stopped; left-- {
			e.multiply(0, 0, 1, NoBit)
		}
	})
}

func (Repeated) count(n *big.Int) (Counts, error) {
	if !n.IsUint64() {
		return Counts{}, fmt.Errorf("%w: the count of repeated multiplication does not fit in 64 bits", ErrExponent)
	}
	return Counts{Multiplications: n.Uint64() - 1}, nil
}

// RightToLeft is the binary method from the lowest bit up. Register 1 runs
// through x, x², x⁴ and so on, and register 0 collects those whose bit is set.
// The first of them is copied, not multiplied by the identity.
type RightToLeft struct{}

// Steps implements [Method].
func (RightToLeft) Steps(n *big.Int) (iter.Seq[Step], error) {
	return emitted(n, func(e *emitter) {
		first := int(n.TrailingZeroBits())
		e.copy(1, 0, NoBit)
		for i := 0; i < n.BitLen() && !e.stopped; i++ {
			if i > 0 {
				e.square(1, 1, i)
			}
			if i == first {
				e.copy(0, 1, i)
			} else if n.Bit(i) == 1 {
				e.multiply(0, 0, 1, i)
			}
		}
	})
}

// LeftToRight is the binary method from the highest bit down: square for each
// bit after the first, and multiply by x if the bit is set. Register 0 holds the
// power for the bits read so far, and register 1 holds x.
type LeftToRight struct{}

// Steps implements [Method].
func (LeftToRight) Steps(n *big.Int) (iter.Seq[Step], error) {
	return emitted(n, func(e *emitter) {
		e.copy(1, 0, NoBit)
		for i := n.BitLen() - 2; i >= 0 && !e.stopped; i-- {
			e.square(0, 0, i)
			if n.Bit(i) == 1 {
				e.multiply(0, 0, 1, i)
			}
		}
	})
}

// Halving is the recursion x^(2k) = (x^k)², x^(2k+1) = x^(2k)·x. All its work is
// done as the calls return, and the call at depth i looks at bit i. So its steps
// are those of [LeftToRight], and it needs no stack.
type Halving struct{}

// Steps implements [Method].
func (Halving) Steps(n *big.Int) (iter.Seq[Step], error) { return LeftToRight{}.Steps(n) }

// Ladder is the Montgomery ladder. Registers 0 and 1 hold x^k and x^(k+1), where
// k is the bits read so far. After the first, each bit takes a multiplication
// and a squaring, whatever its value.
type Ladder struct{}

// Steps implements [Method].
func (Ladder) Steps(n *big.Int) (iter.Seq[Step], error) {
	return emitted(n, func(e *emitter) {
		top := n.BitLen() - 1
		if top > 0 {
			e.square(1, 0, top)
		}
		for i := top - 1; i >= 0 && !e.stopped; i-- {
			bit := int(n.Bit(i))
			e.multiply(1-bit, 0, 1, i)
			e.square(bit, bit, i)
		}
	})
}
