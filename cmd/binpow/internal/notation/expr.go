package notation

import (
	"context"
	"math/big"
	"strings"
)

// An Expr is an expression that has been read but not computed.
// It is immutable, and safe for concurrent use.
type Expr struct {
	op   operator
	x, y *Expr // the operands, as many as op takes

	base, exp *Expr // of a power as it was written, even once it is folded

	digits string // of a literal, with no prefix, separators or leading zeros
	radix  int

	at     span
	plain  bool     // written as one number, with at most a sign
	approx estimate // always set
	value  *big.Int // set if the value is known already; never modified
}

type operator uint8

const (
	opLiteral   operator = iota
	opNegate             // -x
	opFactorial          // x!
	opAdd                // x + y
	opMultiply           // x * y
	opPower              // x ^ y
	opMod                // x mod y
)

// foldBits is the size up to which a value is computed while parsing. That takes microseconds, and
// makes the estimates of the parts above it exact where it matters most: in exponents.
const foldBits = 512

// Power returns base^exp, or base^exp mod m if m is not nil.
func Power(base, exp, m *Expr) *Expr {
	src := &source{role: "the power", text: base.asOperand() + "^" + exp.asOperand()}
	e := apply(src.whole(), opPower, base, exp)
	if m == nil {
		return e
	}
	return apply(src.whole(), opMod, e, m)
}

// Mod returns e mod m, in which e is reduced as it is computed.
func (e *Expr) Mod(m *Expr) *Expr { return apply(e.at, opMod, e, m) }

// IsPlain reports whether e is one number, such as -7, 1e18 or ffdhe2048, with no operation on it.
func (e *Expr) IsPlain() bool { return e.plain }

// Parts returns the parts of base^exp or base^exp mod m, with m nil for the first. If e has neither
// form, ok is false.
func (e *Expr) Parts() (base, exp, m *Expr, ok bool) {
	if e.op == opMod {
		e, m = e.x, e.y
	}
	return e.base, e.exp, m, e.base != nil
}

// Exceeds reports whether e can be seen to have more than the given number of bits without being
// computed. Near the limit, or where long terms may cancel, it says no.
func (e *Expr) Exceeds(bits int) bool { return e.approx.lo > float64(bits)+1 }

// asOperand returns e's text for a message, in brackets if it needs them next to an operator.
func (e *Expr) asOperand() string {
	text := abridge(e.at.text(), valueWidth)
	if !e.plain || strings.ContainsAny(text, minusSigns) {
		return "(" + text + ")"
	}
	return text
}

func constant(at span, v *big.Int) *Expr {
	return &Expr{at: at, approx: measure(v), value: v}
}

// literal returns the number with the given digits, which must be valid in the radix.
func literal(at span, digits string, radix int) *Expr {
	digits = strings.TrimLeft(digits, "0")
	if digits == "" {
		return constant(at, new(big.Int))
	}
	e := &Expr{at: at, digits: digits, radix: radix, approx: measureDigits(digits, radix)}
	return e.fold()
}

// apply returns the result of an operator, with y nil if it takes one operand.
func apply(at span, op operator, x, y *Expr) *Expr {
	e := &Expr{at: at, op: op, x: x, y: y}
	switch op {
	case opNegate:
		e.approx = x.approx.negate()
	case opFactorial:
		e.approx = x.approx.factorial()
	case opAdd:
		e.approx = x.approx.add(y.approx)
	case opMultiply:
		e.approx = x.approx.multiply(y.approx)
	case opPower:
		e.base, e.exp = x, y
		// A power of 0, 1 or -1 depends only on the sign and parity of its exponent,
		// so an exponent of any size can give way to a small one.
		if x.value != nil && x.value.BitLen() <= 1 && y.approx.sign != 0 {
			e.y = constant(y.at, y.approx.smallest())
		}
		e.approx = x.approx.power(e.y.approx)
	case opMod:
		e.approx = estimate{hi: y.approx.hi}
		return e // never folded: under a small modulus there may still be hours of work
	}
	return e.fold()
}

// fold computes e now if it is small and its operands are known. A failure is left for evaluation
// to meet, because it may be none in context: 2^-1 has a value under an odd modulus.
func (e *Expr) fold() *Expr {
	known := func(x *Expr) bool { return x == nil || x.value != nil }
	if e.approx.hi <= foldBits && known(e.x) && known(e.y) {
		if v, err := (evaluator{ctx: context.Background()}).exact(e); err == nil {
			folded := constant(e.at, v)
			folded.base, folded.exp = e.base, e.exp
			return folded
		}
	}
	return e
}
