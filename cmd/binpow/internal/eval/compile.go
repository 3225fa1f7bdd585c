package eval

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
	"github.com/binpow/binpow/internal/radix"
	"github.com/binpow/binpow/internal/rational"
)

// foldBits is the size up to which a value is computed while compiling. That takes microseconds, and
// makes the estimates of the parts above it exact where it matters most: in exponents.
const foldBits = 512

// A Parser reads expressions that have no variable, and compiles them.
type Parser syntax.Parser

// Parse reads one expression. Errors refer to the text by its role, such as "the exponent".
func (p Parser) Parse(role, text string) (*Expr, error) {
	n, err := syntax.Parser(p).Parse(&syntax.Source{Role: role, Text: text})
	if err != nil {
		return nil, err
	}
	return Compile(n), nil
}

// Compile prepares a tree that has no variable for evaluation.
func Compile(n *syntax.Node) *Expr {
	// A long sum or product is a deep tree, all to the left. Recursion there would spend more on its stack than on the work.
	spine := make([]*syntax.Node, 0, 8)
	for ; n != nil; n = n.X {
		spine = append(spine, n)
	}
	var e *Expr
	for _, n := range slices.Backward(spine) {
		e = compile(n, e)
	}
	return e
}

// compile is Compile for a node whose first operand has been compiled as x.
func compile(n *syntax.Node, x *Expr) *Expr {
	e := &Expr{op: n.Op, x: x, y: Compile(n.Y), at: n.At, written: n, traits: n.Traits}
	switch {
	case n.Op == syntax.Literal:
		if digits := strings.TrimLeft(n.Digits, "0"); len(digits)*4 > foldBits {
			e.approx = rational.MeasureDigits(digits, n.Radix)
			return e.fold()
		}
		if word, ok := radix.Uint64(n.Digits); ok && n.Radix == 10 {
			e.value = new(big.Int).SetUint64(word)
		} else {
			e.value = radix.Int(n.Digits, n.Radix)
		}
		e.approx = rational.Measure(e.value)
		return e
	case n.Op == syntax.Whole && e.x.IsWhole(), n.Op == syntax.NonNegative && e.x.approx.Natural:
		return e.x
	case n.Foreign && n.Class == nil && !e.y.IsWhole() && !e.x.approx.Natural:
		fault := n.At.Errorf(syntax.ErrAmbiguous, "is a root of a negative number, which is complex in the languages that write a power so; write ^ for the real root")
		e.x = (&Expr{op: syntax.NonNegative, x: e.x, at: n.X.At, written: &syntax.Node{Fault: fault}, traits: e.x.traits}).estimate()
	}
	return e.estimate()
}

var unwritten = new(syntax.Node)

func constant(at syntax.Span, v *big.Int) *Expr {
	return &Expr{at: at, written: unwritten, approx: rational.Measure(v), value: v}
}

// apply returns the result of an operator that was not written, with y nil if it takes one operand.
func apply(at syntax.Span, op syntax.Op, x, y *Expr) *Expr {
	e := &Expr{at: at, written: unwritten, op: op, x: x, y: y, traits: x.traits}
	if y != nil {
		e.traits |= y.traits
	}
	return e.estimate()
}

// estimate completes e from its operands, and returns it.
func (e *Expr) estimate() *Expr {
	x, y := e.x, e.y
	switch e.op {
	case syntax.Decimal:
		e.approx = x.approx
		return e
	case syntax.Mod:
		e.approx = rational.Estimate{Hi: y.approx.Hi, Natural: true}
		return e // never folded: under a small modulus there may still be hours of work
	case syntax.Whole:
		e.approx = x.approx
		e.approx.Fraction = false
	case syntax.NonNegative, syntax.Class:
		e.approx, e.modular = x.approx, x.modular
	case syntax.Negate:
		e.approx, e.modular = x.approx.Negate(), x.modular
	case syntax.Factorial:
		e.approx = x.approx.Factorial()
	case syntax.Primorial:
		e.approx = x.approx.Primorial()
	case syntax.Add:
		e.approx, e.modular = x.approx.Add(y.approx), x.modular || y.modular
	case syntax.Multiply:
		e.approx, e.modular = x.approx.Multiply(y.approx), x.modular || y.modular
	case syntax.Divide:
		e.approx, e.modular = x.approx.Divide(y.approx), x.modular || y.modular
	case syntax.Floor:
		e.approx = x.approx.Floor(y.approx)
	case syntax.Power, syntax.Radical:
		// A power of 0, 1 or -1 depends only on the sign and parity of its exponent,
		// so an exponent of any size can give way to a small one.
		if e.exp = y; x.value != nil && x.value.BitLen() <= 1 && !y.hasDecimal() && y.approx.Smallest() != nil {
			e.y = constant(y.at, y.approx.Smallest())
		}
		e.approx, e.modular = x.approx.Power(e.y.approx), x.modular || !y.IsWhole() && e.op == syntax.Power
	case syntax.Tower:
		e.approx = x.approx.Tower(y.approx)
	}
	e.modular = e.modular || e.isClass() && !e.IsWhole()
	e.unchecked = e.approx.Lo < shortPartBits && !x.needsCheck() && !y.needsCheck()
	return e.fold()
}

func (e *Expr) hasDecimal() bool { return e.traits.Has(syntax.HasDecimal | syntax.HasRounded) }

// fold computes e now if it is small and whole, and its operands are known. A failure is left for
// evaluation to meet, because it may be none in context: 2^-1 has a value under an odd modulus.
func (e *Expr) fold() *Expr {
	known := func(x *Expr) bool { return x == nil || x.value != nil }
	if e.approx.Hi <= foldBits && known(e.x) && known(e.y) && !e.isClass() && !e.leavesRemainder() {
		if v, err := newEvaluator(context.Background(), nil).exact(e); err == nil {
			e.value, e.approx = v, rational.Measure(v)
		}
	}
	return e
}

// leavesRemainder spots a fraction of two known words, which fold need not compute to learn that it is not whole.
func (e *Expr) leavesRemainder() bool {
	if e.op != syntax.Divide {
		return false
	}
	x, y := e.x.value.Bits(), e.y.value.Bits()
	return len(x) == 1 && len(y) == 1 && x[0]%y[0] != 0
}
