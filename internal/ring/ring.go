// Package ring is the contract for arithmetic mod m, [Ring], with the programs that a ring runs
// and the memory that it works in. The packages below it hold the kernels that meet the
// contract, and package dispatch chooses among them.
//
// A kernel holds a residue as an element, in a form of its own. A number enters
// that form once and leaves it once. In between, many elements may stand for one
// residue, so elements must not be compared.
package ring

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
)

// PlainOne is the number 1. It must not be changed.
var PlainOne = []Word{1}

// A Word is one word of a number or of an element. A number is a slice of words,
// lowest first.
type Word = arith.Word

// An Element is a residue for each lane of a Ring.
type Element []Word

// A Ring is arithmetic under one modulus, or under several side by side that take
// each step together. Each of those has a lane. A Ring is for one goroutine.
//
// A destination z may hold anything, and may be one of the operands.
type Ring interface {
	// Len returns the number of words in an element.
	Len() int

	// Enter sets z to the element of a number, of any length, for each lane.
	Enter(z Element, xs ...[]Word)
	// Leave returns the least residue of each lane, as long as its modulus. They
	// are valid until the next call of Enter, Leave or Normalize.
	Leave(x Element) [][]Word

	// One sets z = 1.
	One(z Element)
	// Mul sets z = x·y.
	Mul(z, x, y Element)
	// Sqr sets z = x².
	Sqr(z, x Element)
	// Run applies from 1 to MaxSteps steps to z. The table holds elements end to
	// end, and must have each one that the program names: some kernels do not check.
	// It may not be empty, so with a program that only squares, pass z. Otherwise z is not in it.
	Run(z Element, table []Word, program []Step)

	// Normalize replaces z by an element of the same residue that Sub can subtract.
	Normalize(z Element)
	// Sub sets z = x - c, for a c that has been normalized.
	Sub(z, x, c Element)
}

// A Secret is a Ring whose time, branches and addresses depend on lengths alone,
// not on the operands and not on the moduli. Only a constant-time kernel has these
// methods, so code that asks for a Secret cannot be given any other.
type Secret interface {
	Ring
	// Stride returns how many words apart the elements in a table for Select are.
	Stride() int
	// Select returns an element that takes each lane from the entry of the table
	// that its digit names. It reads every entry. The result is valid until the next call.
	Select(table []Word, digits *Digits) Element
	// SelectEach is Select for each of the digits, in a ring of one lane. It puts the elements
	// end to end in z, as Run takes them, and may write over Stride more words.
	SelectEach(z, table, digits []Word)
}

// Lanes is a Ring of LaneCount lanes that can be moved one by one. A row is
// one lane of an element, by itself.
type Lanes interface {
	Ring
	// RowLen returns the number of words in a row.
	RowLen() int
	// Gather sets each lane of z to its row.
	Gather(z Element, rows *Rows)
	// Pick is Gather from a table, whose entries are a row for each lane. Each lane
	// takes its row from the entry that its digit names.
	Pick(z Element, table []Word, digits *Digits)
	// Scatter sets each row to its lane of x.
	Scatter(rows *Rows, x Element)
}

// A Field is a Ring of one lane that can also add. Its modulus need not be prime.
type Field interface {
	Ring
	// Evaluate runs a formula on registers, which are elements end to end. There
	// must be each one that it names: some kernels do not check. Words that are
	// all zero make an element of 0.
	Evaluate(registers []Word, formula Formula)
	// IsZero reports whether x stands for 0. It may be a call of Leave.
	IsZero(x Element) bool
}

// A Modulus holds the constants of a Ring. It is immutable, so any number of
// goroutines can each make a Ring from it.
type Modulus[R Ring] interface {
	// Len returns the number of words in an element.
	Len() int
	// Ring returns a Ring that works in mem, and is valid until that is reset.
	Ring(mem *Memory) R
}

// LaneCount is the most lanes that a Ring can have.
const LaneCount = asmspec.Lanes

// Rows holds a row for each lane.
type Rows [LaneCount][]Word

// SameRows returns Rows that all hold x.
func SameRows(x []Word) *Rows { return &Rows{x, x, x, x, x, x, x, x} }

// Digits holds a place in a table for each lane.
type Digits [LaneCount]Word

// A Product multiplies plain numbers of one length, for a kernel that reduces them itself. It is immutable.
type Product interface {
	// ScratchLen returns the words that Multiply needs, which are at least those of a product.
	ScratchLen() int
	// Multiply returns x·y, in twice as many words of the scratch. It squares faster if x is y.
	Multiply(x, y, scratch []Word) []Word
}

// AsRing returns m as the Modulus of a plain Ring.
func AsRing(m Modulus[Field], arena *Memory) Modulus[Ring] {
	r := Take[fieldAsRing](arena)
	r.Modulus = m
	return r
}

type fieldAsRing struct{ Modulus[Field] }

func (m *fieldAsRing) Ring(mem *Memory) Ring { return m.Modulus.Ring(mem) }
