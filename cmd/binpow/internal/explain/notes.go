package explain

import (
	"fmt"
	"math"
	"math/big"

	"github.com/binpow/binpow"
)

// A notebook collects paragraphs.
type notebook []string

func (b *notebook) add(format string, args ...any) { *b = append(*b, fmt.Sprintf(format, args...)) }

// notes explains whatever is unusual, in the order in which the working meets it.
func (n *narrator) notes(p Problem, plan plan, t *Trace) []string {
	b := notebook{}
	n.noteModulus(&b, p)
	n.noteBase(&b, p)
	n.noteExponent(&b, p, t)
	if n.symbolic {
		n.noteSize(&b)
	}
	if p.Exp.BitLen() > 1 {
		n.noteMethod(&b, plan, t)
	}
	return b
}

func (n *narrator) noteModulus(b *notebook, p Problem) {
	if p.Mod == nil {
		return
	}
	if p.Mod.Sign() < 0 {
		b.add("The sign of the modulus is ignored, because %s and %s have the same multiples.", n.number(p.Mod), n.number(n.mod))
	}
	if n.mod.BitLen() == 1 {
		b.add("Every whole number is a multiple of 1, so modulo 1 the only remainder is 0. Even 1 ≡ 0 there, and the result is 0 for any base and exponent.")
	}
}

func (n *narrator) noteBase(b *notebook, p Problem) {
	base, reduced := n.number(p.Base), n.number(n.base.value)
	switch {
	case p.Exp.Sign() == 0: // the base plays no part
	case n.mod == nil && p.Base.Sign() < 0 && p.Exp.Bit(0) == 0:
		b.add("The base is negative and the exponent is even, so the minus signs cancel in pairs and the result is positive.")
	case n.mod == nil && p.Base.Sign() < 0:
		b.add("The base is negative and the exponent is odd, so one minus sign is left over and the result is negative.")
	case p.Base.Sign() < 0:
		b.add("The base is negative. Adding a multiple of the modulus changes no remainder, so the working starts from %s ≡ %s (mod %s).", base, reduced, n.number(n.mod))
	case n.mod != nil && p.Base.Cmp(n.mod) >= 0:
		b.add("The base is not below the modulus. The remainder of a product depends only on the remainders of its factors, so the working starts from %s ≡ %s (mod %s).", base, reduced, n.number(n.mod))
	}
	if n.symbol == longBase && p.Exp.BitLen() > 1 {
		b.add("Below, %s stands for %s.", longBase, reduced)
	}
}

func (n *narrator) noteExponent(b *notebook, p Problem, t *Trace) {
	size := n.number(new(big.Int).Abs(p.Exp))
	switch {
	case p.Exp.Sign() == 0:
		b.add("The exponent is 0, so the power is a product of no factors, which is 1. It takes no steps.")
		if p.Base.Sign() == 0 {
			b.add("That holds for 0^0 as well. Analysis leaves it undefined as a limit, but in algebra and in counting it is 1.")
		}
	case p.Exp.Sign() > 0 && size == "1":
		b.add("The exponent is 1, so the power is the base itself. It takes no steps.")
	case p.Exp.Sign() > 0:
	case n.mod != nil:
		inversion := t.Steps[0]
		b.add("A negative exponent raises the inverse of the base, which exists because the base and the modulus share no factor. The extended Euclidean algorithm finds that it is %s: %s (mod %s). So the answer is %s.",
			inversion.Z.Value, inversion.Invariant, n.number(n.mod), raise(inversion.Z.Value, size))
	default:
		b.add("A negative exponent raises the reciprocal of the base, so with no modulus the working is in fractions: %s = 1/%s.",
			t.Question, raise(n.number(p.Base), size))
	}
}

func (n *narrator) noteSize(b *notebook) {
	size := new(big.Float).SetInt(n.exp)
	digits, _ := size.Abs(size).Mul(size, big.NewFloat(log2(n.base.value)*math.Log10(2))).Int(nil)
	length := fmt.Sprintf("10^%d", len(digits.String())-1)
	if digits.BitLen() < 40 { // few enough for a float64 to get right
		length = grouped(digits.Uint64() + 1)
	}
	b.add("The result has about %s digits, too many to write, so values are shown as powers and are not computed. The steps and the counts are the same as they would be with the values. Give a modulus to keep the values small.", length)
}

func (n *narrator) noteMethod(b *notebook, p plan, t *Trace) {
	switch {
	case p.cheapest:
		b.add("Of the methods that need no inverse, none takes fewer steps for this exponent than %s.", withWidth(p.Name, p.width))
	case p.defaultWidth:
		b.add("The width is %d, because no other from 2 to %d takes fewer steps for this exponent.", p.width, p.MaxWidth)
	}
	if _, signed := p.steps.(binpow.NAF); !signed {
		return
	}
	divides := false
	for _, term := range t.Terms {
		divides = divides || term.Digit < 0
	}
	switch {
	case !divides:
		b.add("No digit of this exponent is negative, so the digits need no inverse.")
	case n.mod == nil:
		b.add("With no modulus the inverse of the base is a fraction, so a negative digit is an exact division. That costs more than the multiplications it saves; signed digits pay where inverses are nearly free, as on an elliptic curve.")
	default:
		b.add("A negative digit multiplies by an inverse. An inversion counts as one step here, but under a modulus it costs many multiplications; signed digits pay where inverses are nearly free, as on an elliptic curve.")
	}
}

func withWidth(name string, width int) string {
	if width == 0 {
		return name
	}
	return fmt.Sprintf("%s, width %d", name, width)
}
