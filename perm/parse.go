package perm

import (
	"fmt"
	"slices"
)

// MaxLen is the greatest length that [Parse] accepts. Without a limit, a few
// bytes of cycle notation could ask for any amount of memory.
const MaxLen = 1 << 24

// An Origin says which number a text counts from.
type Origin int

const (
	// Detect counts from 0 if the text holds a 0, and otherwise from 1. That is
	// certain for one-line notation, and the custom for cycles.
	Detect Origin = iota
	// FromZero counts from 0, as Go does.
	FromZero
	// FromOne counts from 1, as most books do.
	FromOne
)

// Parse reads a permutation in any [Form], and reports the notation that it found.
//
// Entries are decimal, with white space, a comma or a semicolon between them.
// Round brackets always mean cycles, and the largest entry then sets the length.
// Cycles that overlap are refused, since books multiply them in either order.
// So is a text like (123)(45), whose digits may be meant as separate entries.
func Parse(text string, origin Origin) (Perm, Notation, error) {
	s := scanner{text: text}
	if err := s.scan(); err != nil {
		return Perm{}, Notation{}, err
	}
	n := s.notation
	n.FromOne = origin == FromOne || origin != FromZero && !slices.Contains(s.entries, 0)
	var p Perm
	var err error
	switch {
	case len(s.entries) > 0 && slices.Max(s.entries)-n.origin() >= MaxLen:
		err = tooLarge(fmt.Sprint(slices.Max(s.entries)))
	case n.Form == Cycles:
		p, err = fromCycles(s.entries, s.ends, n.origin())
	default:
		p, err = fromImages(s.entries, n.origin())
	}
	return p, n, err
}

func tooLarge(entry string) error {
	return fmt.Errorf("%w: the entry %s passes the limit of 2^24 numbers; renumber them", ErrTooLarge, entry)
}

// fromCycles takes the entries of all cycles end to end, and where each cycle ends.
func fromCycles(entries, ends []int, origin int) (Perm, error) {
	if len(entries) == 0 {
		return Perm{}, nil
	}
	const unset = -1
	images := slices.Repeat([]int{unset}, slices.Max(entries)+1-origin)
	start := 0
	for number, end := range ends {
		cycle := entries[start:end]
		for i, entry := range cycle {
			switch {
			case entry < origin:
				return Perm{}, fmt.Errorf("%w: the entry %d, in cycle %d, is out of range; count from 0, or renumber", ErrNotPermutation, entry, number+1)
			case images[entry-origin] != unset:
				return Perm{}, fmt.Errorf("%w: the entry %d comes again in cycle %d; write cycles that share no number", ErrNotPermutation, entry, number+1)
			}
			images[entry-origin] = max(cycle[(i+1)%len(cycle)]-origin, 0) // one below the origin is refused in its turn
		}
		start = end
	}
	for i, image := range images {
		if image == unset {
			images[i] = i
		}
	}
	return Perm{images}, nil
}
