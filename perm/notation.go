package perm

import "strconv"

// A Form is a way to lay a permutation out. The examples all show the same one.
type Form int

const (
	// OneLine lists the image of each number in turn: 2 3 1 5 4.
	OneLine Form = iota
	// Bracketed is OneLine between square brackets: [2 3 1 5 4].
	Bracketed
	// Cycles takes each number to the next in its brackets, and the last to the
	// first: (1 2 3)(4 5). The identity is ().
	Cycles
)

// A Notation is a way to write permutations.
type Notation struct {
	Form    Form
	FromOne bool // each number is written one higher than it is
	Commas  bool // commas stand between entries, in place of spaces
}

// Format writes p. In cycle notation it leaves out the fixed points, and so the length.
func (n Notation) Format(p Perm) string {
	switch n.Form {
	case Cycles:
		var text []byte
		for _, cycle := range p.Cycles() {
			text = append(n.appendList(append(text, '('), cycle), ')')
		}
		if text == nil {
			return "()"
		}
		return string(text)
	case Bracketed:
		return string(append(n.appendList([]byte{'['}, p.images), ']'))
	}
	return string(n.appendList(nil, p.images))
}

func (n Notation) appendList(text []byte, entries []int) []byte {
	separator := byte(' ')
	if n.Commas {
		separator = ','
	}
	for i, entry := range entries {
		if i > 0 {
			text = append(text, separator)
		}
		text = strconv.AppendInt(text, int64(entry+n.origin()), 10)
	}
	return text
}

func (n Notation) origin() int {
	if n.FromOne {
		return 1
	}
	return 0
}

// String returns p in one-line notation from 0, as fmt prints a slice.
func (p Perm) String() string { return Notation{Form: Bracketed}.Format(p) }
