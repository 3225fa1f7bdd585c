// Package eval finds the value of what package syntax has read: exactly, under a modulus, or correctly rounded.
//
// [Compile] estimates the size of each part of an expression, in time proportional to the text. Evaluation
// compares those estimates with the limits before it computes anything, so 9^9^9^9 is refused at once.
// Under a modulus it is never computed: each exponent is reduced by the period of the powers below it.
package eval

import (
	"math/big"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
	"github.com/binpow/binpow/internal/rational"
)

// An Expr is an expression that has been read but not computed.
// It is immutable, and safe for concurrent use.
type Expr struct {
	x, y *Expr // the operands, as many as op takes
	exp  *Expr // of a power as it was written, where y may be a shorter one

	at      syntax.Span
	written *syntax.Node      // or the zero Node, for a part that was not
	approx  rational.Estimate // always set
	value   *big.Int          // set if the value is known already; never modified

	op     syntax.Op
	traits syntax.Traits

	// unchecked is set if no part of e is a modulus or is known to be long, so that there is nothing to check.
	unchecked bool

	// modular is set if, under a modulus, e may have a residue other than that of its value: it has a root,
	// or it divides one of PARI's classes.
	modular bool
}

// Power returns base^exp, or base^exp mod m if m is not nil.
func Power(base, exp, m *Expr) *Expr {
	if base.op == syntax.Mod && base.isClass() {
		e := Power(base.x, exp, nil)
		if e.written = base.x.written; m == nil {
			return e.Mod(base.y)
		}
		return e.Mod(base.y).Mod(m)
	}
	src := &syntax.Source{Role: "the power", Text: base.asOperand() + "^" + exp.asOperand()}
	e := apply(src.Whole(), syntax.Power, base, exp)
	if m == nil {
		return e
	}
	return e.Mod(m)
}

// Mod returns e mod m, in which e is reduced as it is computed.
func (e *Expr) Mod(m *Expr) *Expr { return apply(e.at, syntax.Mod, e, m) }

// isClass reports whether e is computed from PARI's Mod(x, m), and stands under m.
func (e *Expr) isClass() bool { return e.written.Class != nil }

// IsPlain reports whether e is one number, such as -7, 1e18 or ffdhe2048, with no operation on it.
func (e *Expr) IsPlain() bool { return e.written.Plain }

// IsWhole reports whether e can be seen to be a whole number without being computed.
func (e *Expr) IsWhole() bool { return !e.approx.Fraction }

// HasPower reports whether a power or a modulus is written anywhere in e.
func (e *Expr) HasPower() bool { return e.traits.Has(syntax.HasPower) }

// HasModulus reports whether any part of e is taken under a modulus. Evaluating that
// part takes a time that depends on its values.
func (e *Expr) HasModulus() bool { return e.traits.Has(syntax.HasModulus) }

// IsRemainder reports whether e as a whole is under a modulus.
func (e *Expr) IsRemainder() bool { return e.op == syntax.Mod }

// NeedsModulus reports whether e, to stand under a modulus, must be evaluated there: 25^(1/2) is 5, but mod 7 it is 2.
func (e *Expr) NeedsModulus() bool { return e.modular }

// CheckOwnModulus is for an operand of something that has no modulus, though it could. If e ends in a
// modulus, that may have been meant for the whole. forWhole says how to give the whole a modulus.
func (e *Expr) CheckOwnModulus(forWhole string) error {
	if e.op != syntax.Mod || e.written.Enclosed {
		return nil
	}
	return e.at.Errorf(syntax.ErrAmbiguous, "has a modulus that could be its own or the result's; %s, or put it in brackets to reduce just %s", forWhole, e.at.Role())
}

// Parts returns the parts of base^exp or base^exp mod m, with m nil for the first. If e has neither
// form, ok is false.
func (e *Expr) Parts() (base, exp, m *Expr, ok bool) {
	if e.op == syntax.Mod {
		e, m = e.x, e.y
	}
	switch e.op {
	case syntax.Power:
		return e.x, e.exp, m, true
	case syntax.Tower:
		// x↑↑n is x^(x↑↑(n - 1)), for the n ≥ 1 that this allows.
		if e.y.approx.Sign > 0 {
			return e.x, apply(e.at, syntax.Tower, e.x, apply(e.y.at, syntax.Add, e.y, constant(e.y.at, big.NewInt(-1)))), m, true
		}
	}
	return nil, nil, m, false
}

// Exceeds reports whether e can be seen to have more than the given number of bits without being
// computed. Near the limit, or where long terms may cancel, it says no.
func (e *Expr) Exceeds(bits int) bool { return e.approx.Lo > float64(bits)+1 }

// asOperand returns e's text for a message, in brackets if it needs them next to an operator.
func (e *Expr) asOperand() string {
	text := syntax.Abridge(e.at.Text(), syntax.ValueWidth)
	if !e.IsPlain() || e.approx.Sign < 0 && !strings.HasPrefix(text, "(") {
		return "(" + text + ")"
	}
	return text
}
