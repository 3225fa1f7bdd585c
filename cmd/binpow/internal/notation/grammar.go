package notation

import (
	"io"
	"strings"
)

// A parser descends this grammar, one method a rule:
//
//	remainder = sum [ "mod" sum | "(" "mod" sum ")" ]
//	sum       = product { ( "+" | "-" ) product }
//	product   = signed { "*" signed }
//	signed    = [ "+" | "-" ] power
//	power     = operand [ "!" ] [ ( "^" | "**" ) signed | superscript ]
//	operand   = numeral | "@" file | "(" remainder ")"
//
// So -3^2 is -9, 2^3^2 is 512, and the modulus in "mod 10^9+7" is the whole sum.
type parser struct {
	scanner
	open func(name string) (io.ReadCloser, error) // nil if files are not allowed

	brackets, exponents int // how many of each enclose the current place
	terms               int // how many numbers came before it
}

// parse reads all of src as one expression.
func parse(src *source, open func(string) (io.ReadCloser, error)) (*Expr, error) {
	p := &parser{scanner: newScanner(src), open: open}
	if e, err := p.wholeFile(); e != nil || err != nil {
		return e, err
	}
	if p.rest() == "" {
		return nil, span{src: src}.errorf(ErrSyntax, "is empty; write a number there")
	}
	e, err := p.remainder()
	if err == nil && p.rest() != "" {
		return nil, p.unexpected()
	}
	return e, err
}

func (p *parser) remainder() (*Expr, error) {
	start := p.pos
	x, err := p.sum()
	if err != nil {
		return nil, err
	}
	var m *Expr
	switch ahead := p.scanner; {
	case p.acceptMod():
		m, err = p.sum()
	case ahead.accept("(") && ahead.acceptMod():
		bracket := p.token()
		p.scanner = ahead
		m, err = p.bracketed(bracket, p.sum)
	default:
		return x, nil
	}
	if err != nil {
		return nil, err
	}
	return apply(p.since(start), opMod, x, m), nil
}

func (p *parser) sum() (*Expr, error) {
	start := p.pos
	x, err := p.product()
	if err != nil {
		return nil, err
	}
	for {
		signAt, blankBefore := p.pos, p.gap() != ""
		sign := p.acceptSign()
		if sign == 0 {
			return x, nil
		}
		detached := x.plain && blankBefore && p.gap() == ""
		y, err := p.product()
		if err != nil {
			return nil, err
		}
		if detached && y.plain {
			return nil, p.since(signAt).errorf(ErrAmbiguous, "could be a second number or part of a sum; give one number, or put a space on both sides of the sign")
		}
		if sign < 0 {
			y = apply(p.since(signAt), opNegate, y, nil)
		}
		x = apply(p.since(start), opAdd, x, y)
	}
}

func (p *parser) product() (*Expr, error) {
	start := p.pos
	x, err := p.signed()
	if err != nil {
		return nil, err
	}
	for p.accept("*") || p.accept("×") || p.accept("⋅") {
		y, err := p.signed()
		if err != nil {
			return nil, err
		}
		x = apply(p.since(start), opMultiply, x, y)
	}
	return x, nil
}

func (p *parser) signed() (*Expr, error) {
	start := p.pos
	sign := p.acceptSign()
	x, err := p.power()
	if err != nil || sign >= 0 {
		return x, err
	}
	e := apply(p.since(start), opNegate, x, nil)
	e.plain = x.plain
	return e, nil
}

func (p *parser) power() (*Expr, error) {
	start := p.pos
	x, err := p.operand()
	if err != nil {
		return nil, err
	}
	if p.accept("!") {
		if p.accept("!") {
			return nil, p.since(start).errorf(ErrAmbiguous, "could be a double factorial, which is not supported; for the factorial of a factorial write (n!)!")
		}
		x = apply(p.since(start), opFactorial, x, nil)
	}
	y, err := p.exponent()
	switch {
	case err != nil:
		return nil, err
	case y == nil:
		return x, nil
	}
	return apply(p.since(start), opPower, x, y), nil
}

// exponent reads the optional last part of a power, and returns nil if there is none.
func (p *parser) exponent() (*Expr, error) {
	start := p.pos
	if p.accept("^") || p.accept("**") {
		return nest(&p.exponents, p.since(start), p.signed)
	}
	raised := p.acceptSuperscript()
	if raised == "" {
		return nil, nil
	}
	at := p.since(start)
	digits, negative := strings.CutPrefix(raised, "-")
	if !consistsOf(digits, decimalDigits) {
		return nil, at.errorf(ErrSyntax, "is not a whole exponent; write it after ^ instead")
	}
	y := literal(at, digits, 10)
	if negative {
		y = apply(at, opNegate, y, nil)
	}
	return y, nil
}

func (p *parser) operand() (*Expr, error) {
	start := p.pos
	if p.accept("(") {
		return p.bracketed(p.since(start), p.remainder)
	}
	if p.terms++; p.terms > maxTerms {
		return nil, p.token().errorf(ErrLimit, "passes the limit of %d numbers in one expression; use fewer", maxTerms)
	}
	switch {
	case p.rest() == "":
		return nil, p.since(0).errorf(ErrSyntax, "ends where a number should follow; add the number")
	case p.rest()[0] == '@':
		return p.fileOperand()
	case wordLen(p.rest()) == 0:
		return nil, p.misplaced("stands where a number should be; write one such as 123, 0xFF or 2^64")
	}
	word, err := p.numeral()
	if err != nil {
		return nil, err
	}
	e, err := number(p.since(start), word)
	if err != nil {
		return nil, err
	}
	e.plain = true
	return e, nil
}

// bracketed reads a rule and the partner of an opening bracket that has just been read.
func (p *parser) bracketed(bracket span, rule func() (*Expr, error)) (*Expr, error) {
	e, err := nest(&p.brackets, bracket, rule)
	switch {
	case err != nil:
		return nil, err
	case p.accept(")"):
		return e, nil
	case p.rest() == "":
		return nil, bracket.errorf(ErrSyntax, `is never closed; add ")"`)
	}
	return nil, p.unexpected()
}

// nest reads a rule one level deeper. Every cycle in the grammar passes through here.
func nest(depth *int, at span, rule func() (*Expr, error)) (*Expr, error) {
	if *depth == maxDepth {
		return nil, at.errorf(ErrLimit, "passes the limit of nesting %d deep; flatten the expression", maxDepth)
	}
	*depth++
	defer func() { *depth-- }()
	return rule()
}

// unexpected explains why the next token cannot follow a complete expression.
func (p *parser) unexpected() error {
	switch rest := p.rest(); {
	case rest[0] == ')':
		return p.token().errorf(ErrSyntax, `closes no bracket; remove it, or add "("`)
	case rest[0] == '(' || rest[0] == '@' || wordLen(rest) > 0:
		return p.token().errorf(ErrAmbiguous, "follows a number with no operator between; give one number with no spaces in it, or add the operator")
	}
	return p.misplaced("cannot follow what comes before it; remove it, or add brackets")
}

// misplaced refuses the next token, with the given predicate if the token is valid elsewhere.
func (p *parser) misplaced(predicate string) error {
	at := p.token()
	switch token := at.text(); {
	case token == "%":
		predicate = "is not an operator here; write mod for a remainder"
	case token == "/" || token == "÷":
		predicate = "divides, which is not supported; write the quotient, or under a modulus multiply by n^-1"
	case !startsWithMod(token) && !strings.ContainsAny(token, "+*×⋅^!)"+minusSigns+superscripts):
		predicate = "is not part of a number; use the digits 0 to 9 and the operators + - * ^ ! ( ) mod"
	}
	return at.errorf(ErrSyntax, "%s", predicate)
}
