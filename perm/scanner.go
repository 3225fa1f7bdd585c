package perm

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A scanner splits a text into entries, without judging whether they form a permutation.
type scanner struct {
	text string
	pos  int

	notation Notation // but for its origin
	entries  []int    // each from 0 to MaxLen
	ends     []int    // of the cycles, in entries
}

// scan reads all of the text.
func (s *scanner) scan() (err error) {
	switch {
	case s.atEnd():
		return fmt.Errorf("%w: the text is empty; write a list such as 2 3 1, or cycles such as (1 2 3)", ErrSyntax)
	case s.text[s.pos] == '(':
		s.notation.Form = Cycles
		err = s.cycles()
	case s.accept("["):
		s.notation.Form = Bracketed
		err = s.closedList("]")
	default:
		err = s.list()
	}
	if err == nil && !s.atEnd() {
		return s.unexpected("write either one list or cycles in round brackets")
	}
	return err
}

func (s *scanner) cycles() error {
	longest, severalDigits := 0, false
	for s.accept("(") {
		from, first := s.pos, len(s.entries)
		if err := s.closedList(")"); err != nil {
			return err
		}
		if len(s.entries) > first {
			s.ends = append(s.ends, len(s.entries))
		}
		longest = max(longest, len(s.entries)-first)
		severalDigits = severalDigits || len(strings.TrimSpace(s.text[from:s.pos-1])) > 1
		s.accept(",;")
	}
	if longest == 1 && severalDigits {
		return fmt.Errorf("%w: no cycle has two entries; write (123) as (1 2 3), and the identity as ()", ErrSyntax)
	}
	return nil
}

func (s *scanner) closedList(bracket string) error {
	if err := s.list(); err != nil || s.accept(bracket) {
		return err
	}
	return s.unexpected("write " + bracket + " there")
}

// list reads entries up to a bracket or the end. The last may have a comma after it.
func (s *scanner) list() error {
	for !s.atEnd() && !isBracket(rune(s.text[s.pos])) {
		word := s.word()
		entry, err := strconv.Atoi(word)
		switch {
		case word[0] == '-' && entry < 0:
			return fmt.Errorf("%w: the entry %s, at %s, is negative; count from 0 or from 1", ErrNotPermutation, abridge(word), s.place())
		case strings.ContainsFunc(word, func(r rune) bool { return r < '0' || r > '9' }):
			return s.unexpected("write a whole number there, in decimal digits")
		case len(word) == 3 && word[0] == '0' && strings.HasSuffix(s.text[:s.pos], ",") && s.notation.Form == Cycles:
			return s.unexpected("write entries without grouping commas")
		case err != nil || entry > MaxLen:
			return tooLarge(abridge(word))
		case len(s.entries) == MaxLen:
			return fmt.Errorf("%w: the text passes the limit of 2^24 entries; give fewer", ErrTooLarge)
		}
		s.entries, s.pos = append(s.entries, entry), s.pos+len(word)
		if s.accept(",;") {
			s.notation.Commas = true
		}
	}
	return nil
}

func isBracket(r rune) bool { return r == '(' || r == ')' || r == '[' || r == ']' }

// atEnd skips white space, and reports whether nothing follows.
func (s *scanner) atEnd() bool {
	s.pos = len(s.text) - len(strings.TrimLeftFunc(s.text[s.pos:], unicode.IsSpace))
	return s.pos == len(s.text)
}

// accept steps past the next character if it is one of these.
func (s *scanner) accept(these string) bool {
	if s.atEnd() || strings.IndexByte(these, s.text[s.pos]) < 0 {
		return false
	}
	s.pos++
	return true
}

// word returns the punctuation mark at s.pos, or else the text up to the next mark or space.
func (s *scanner) word() string {
	rest := s.text[s.pos:]
	end := strings.IndexFunc(rest, func(r rune) bool { return r == ',' || r == ';' || isBracket(r) || unicode.IsSpace(r) })
	if end < 0 {
		return rest
	}
	return rest[:max(end, 1)]
}

func (s *scanner) place() string {
	before := s.text[:s.pos]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return fmt.Sprintf("line %d, column %d", strings.Count(before, "\n")+1, utf8.RuneCountInString(line)+1)
}

func (s *scanner) unexpected(cure string) error {
	if s.atEnd() {
		return fmt.Errorf("%w: the text ends early; %s", ErrSyntax, cure)
	}
	return fmt.Errorf("%w: unexpected %q at %s; %s", ErrSyntax, abridge(s.word()), s.place(), cure)
}

func abridge(word string) string {
	if short := fmt.Sprintf("%.24s", word); short != word {
		return short + "..."
	}
	return word
}
