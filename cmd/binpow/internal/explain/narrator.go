package explain

import (
	"fmt"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/binpow/binpow"
)

// A narrator turns records into text, and notes whether it abridged a number.
type narrator struct {
	*powers
	exp    *big.Int
	symbol string

	digits   int
	abridged bool
	written  map[*power]Power // a value is read by several steps, and slow to write if long
}

// longBase stands for a base that is too long to repeat. It is not x, which in
// an invariant may be the inverse.
const longBase = "b"

func newNarrator(g *powers, exp *big.Int, digits int) *narrator {
	if digits > 0 {
		digits = max(digits, leastDigits)
	}
	n := &narrator{powers: g, exp: exp, digits: digits, symbol: longBase, written: map[*power]Power{}}
	const shortBase = 20 // bits, for one that can be repeated in every row
	if g.base.value.BitLen() <= shortBase {
		n.symbol = factor(g.base.value.String())
	}
	return n
}

func (n *narrator) shorten(number string) string {
	short := shorten(number, n.digits)
	n.abridged = n.abridged || short != number
	return short
}

func (n *narrator) number(x *big.Int) string { return n.shorten(x.String()) }

func (n *narrator) power(x *power) Power {
	p, ok := n.written[x]
	if !ok {
		p.Exp = n.number(x.exp)
		if p.Value = n.symbol + "^" + p.Exp; !n.symbolic {
			p.Value = n.shorten(n.text(x))
		}
		n.written[x] = p
	}
	return p
}

func (n *narrator) value(x *power) string { return n.power(x).Value }

func (n *narrator) equals() string { return equals(n.mod != nil) }

// named writes x as a power and as a value: "7^3 ≡ 5".
func (n *narrator) named(x *power) string {
	p := n.power(x)
	if n.symbolic {
		return p.Value
	}
	return n.symbol + "^" + p.Exp + n.equals() + p.Value
}

func (n *narrator) step(p plan, rec record) Step {
	s := Step{Op: rec.Op.String(), Register: rec.Z, Bit: rec.Bit, X: n.power(rec.x), Z: n.power(rec.z), Counts: rec.counts}
	if rec.term.Digit != 0 {
		s.Bit, s.Span = rec.term.Bit, rec.term.Span
	} else if rec.Bit != binpow.NoBit {
		s.Span = 1
	}
	if rec.y != nil {
		s.Y = n.power(rec.y)
		if n.mod != nil {
			s.Product = n.number(new(big.Int).Mul(rec.x.value, rec.y.value))
		}
		if n.word != nil && n.word.Name == wide {
			high, low := bits.Mul64(rec.x.value.Uint64(), rec.y.value.Uint64())
			s.High, s.Low = strconv.FormatUint(high, 10), strconv.FormatUint(low, 10)
		}
	}
	if rec.Op == binpow.Invert {
		s.Invariant = times(s.X.Value, s.Z.Value) + n.equals() + "1"
		return s
	}
	s.Invariant = p.state(n, rec)
	if p.steps == (binpow.RightToLeft{}) {
		s.Rest = n.number(n.rest(n.collected(rec), rec.pair[1]))
	}
	return s
}

// rest returns the k for which result · base^k is the answer.
func (n *narrator) rest(result, base *power) *big.Int {
	k := new(big.Int).Sub(n.exp, result.exp)
	return k.Quo(k, base.exp)
}

// balance writes result · base^k, and the answer that it stays equal to.
func (n *narrator) balance(result, base *power) string {
	return factor(n.value(result)) + " · " + raise(n.value(base), n.number(n.rest(result, base))) +
		n.equals() + n.symbol + "^" + n.number(n.exp)
}

// collected returns the result so far from right to left. The engine never
// multiplies by 1, so until its first copy the register holds nothing of use.
func (n *narrator) collected(rec record) *power {
	if !rec.loaded {
		return n.One()
	}
	return rec.pair[0]
}

func (n *narrator) repeatedState(rec record) string { return n.balance(rec.pair[0], rec.pair[1]) }

func (n *narrator) rightToLeftState(rec record) string {
	return n.balance(n.collected(rec), rec.pair[1])
}

func (n *narrator) hornerState(rec record) string {
	if rec.Bit == binpow.NoBit {
		return n.named(rec.z)
	}
	k := rec.z.exp
	unread := new(big.Int).Lsh(k, uint(rec.Bit))
	unread.Sub(n.exp, unread)
	read := fmt.Sprintf("%s · 2^%d", n.number(k), rec.Bit)
	return "result = " + n.named(rec.z) + ", and " + n.number(n.exp) + " = " + sum(read, n.number(unread))
}

func (n *narrator) ladderState(rec record) string {
	state := "R0 = " + n.named(rec.pair[0]) + " and R1 = " + n.named(rec.pair[1])
	if rec.Op == binpow.Multiply {
		state += ", until the squaring makes them neighbours again"
	}
	return state
}
