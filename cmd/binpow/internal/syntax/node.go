package syntax

// A Node is an expression as it was written.
type Node struct {
	X, Y *Node // the operands, as many as Op takes
	At   Span

	Digits string // of a literal, with no prefix or separators
	Radix  int
	Fault  error // why a Decimal is refused where numbers must be whole, or a NonNegative if it is negative

	Op       Op // here, where it takes no padding: there may be 400,000 nodes
	Traits   Traits
	Plain    bool  // it is written as one number, with at most a sign
	Enclosed bool  // it is in brackets of its own, or is a call or a file
	Foreign  bool  // it is a power in the spelling of a language whose roots of negative numbers are complex
	Class    *Node // the modulus of a Mod(x, m) within, which all that is computed from it is under
}

// An Op is what a [Node] does with its operands.
type Op uint8

// The operators.
const (
	Literal     Op = iota
	Variable       // the letter of [Parser.Variable]
	Decimal        // X, written with a point or as a float
	Whole          // X, which must be whole, even under a modulus where a fraction has a residue
	NonNegative    // X, which must not be negative
	Class          // X, as the first argument of PARI's Mod
	Negate         // -X
	Factorial      // X!
	Primorial      // X#, the product of the primes up to X
	Add            // X + Y
	Multiply       // X * Y
	Divide         // X / Y
	Floor          // X // Y
	Power          // X ^ Y
	Radical        // X ^ Y, written as √X, and so the real root wherever that is rational
	Tower          // X ↑↑ Y
	Mod            // X mod Y
)

// Traits say what is written in any part of an expression.
type Traits uint8

// The traits.
const (
	HasDecimal  Traits = 1 << iota // such as 1.05
	HasRounded                     // such as 2.5E+12, which a spreadsheet may have made of a whole number
	HasPower                       // or a modulus
	HasModulus                     // in any spelling
	HasVariable                    // so that it has no value of its own
	hasMaple                       // the operator &^
)

// Has reports whether t has any of the traits.
func (t Traits) Has(traits Traits) bool { return t&traits != 0 }

// apply returns the result of an operator, with y nil if it takes one operand.
func apply(at Span, op Op, x, y *Node) *Node {
	n := &Node{At: at, Op: op, X: x, Y: y, Traits: x.Traits}
	if y != nil {
		n.Traits |= y.Traits
	}
	if op == Mod {
		n.Traits |= HasPower | HasModulus
	}
	return n
}

func literal(at Span, digits string, radix int) *Node {
	return &Node{At: at, Digits: digits, Radix: radix}
}

func negated(at Span, x *Node) *Node {
	n := apply(at, Negate, x, nil)
	n.Class = x.Class
	return n
}

// guarded returns x under an operator that passes it on or refuses it.
func guarded(op Op, x *Node, fault error) *Node {
	n := apply(x.At, op, x, nil)
	n.Fault, n.Class = fault, x.Class
	return n
}

// is reports whether n has the operator, and no brackets that settle how it is grouped.
func (n *Node) is(op Op) bool { return n.Op == op && !n.Enclosed }

// In PARI, Mod(x, m) is a class of numbers, and all that is computed from it is under m. So an
// expression that holds one carries m up, until lift or the end of the text settles it.

// settle returns n under the modulus that it carries, if any. The result is still a class.
func (n *Node) settle() *Node {
	if n.Class == nil {
		return n
	}
	settled := apply(n.At, Mod, n, n.Class)
	settled.Enclosed, settled.Class = true, n.Class
	return settled
}

// checkNoClass refuses a class where a plain number is needed. n may be nil.
func (n *Node) checkNoClass() error {
	if n == nil || n.Class == nil {
		return nil
	}
	return n.At.Errorf(ErrAmbiguous, "is a class, which stands for many numbers, where one is needed; put lift() around it for the least")
}
