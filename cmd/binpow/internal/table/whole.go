package table

import (
	"slices"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/eval"
)

func (c Cell) parseWhole(label bool) (*eval.Expr, error) {
	return c.ParseWith(eval.Parser{Decimals: true, Classes: true, Label: label}, "the expression")
}

// asOneCell returns all of a row's text, without a comment or the empty cells at its end.
func (row *Row) asOneCell() Cell {
	if len(row.Cells) == 1 || row.separator == 0 {
		return row.Cells[0]
	}
	return Cell{Text: strings.TrimRight(trim(row.text), ",; \t"), Line: row.Line}
}

// isWhole reports whether a row without a header is one expression. It must have a power or a modulus
// in it, and its cells must not all be numbers, so that no row that lacks a cell is taken for one.
// A label, as in "c = 4^13", makes it look like a title too. If the expression is sound, it sets row.Whole.
func (s *Selector) isWhole(row *Row, label bool) bool {
	if len(s.Whole) == 0 || row.isObject || row.Err != nil || row.separator == 0 && len(row.Cells) > 1 ||
		len(row.Cells) == len(s.wanted) && !hasExpressionMark(row.text) {
		return false
	}
	if len(row.Cells) > 1 && !slices.ContainsFunc(row.Cells, s.isFragment) {
		return false
	}
	e, err := row.asOneCell().parseWhole(label)
	if err != nil {
		// With a modulus's mark for a cell it was plainly meant for one, and that error says the most.
		return s.settled && slices.ContainsFunc(row.Cells, func(c Cell) bool { return c.Text == "%" || strings.EqualFold(c.Text, "mod") })
	}
	if e.HasPower() {
		row.Whole = e
	}
	return row.Whole != nil
}

// isFragment reports whether c is no expression by itself. It remembers some that are, since a column often repeats one.
func (s *Selector) isFragment(c Cell) bool {
	const maxCount, maxLen = 1 << 12, 1 << 8
	if c.Text != "" && digitsLen(c.Text) == len(c.Text) || s.expressions[c.Text] {
		return false
	} else if !c.parses() {
		return true
	}
	if len(s.expressions) == maxCount {
		clear(s.expressions)
	}
	if len(c.Text) <= maxLen {
		s.expressions[strings.Clone(c.Text)] = true
	}
	return false
}

// hasExpressionMark reports whether text has a sign of a power or a modulus, or a byte past 'f' other than the x of 0x.
func hasExpressionMark(text string) bool {
	for i := digitsLen(text); i < len(text); i += 1 + digitsLen(text[i+1:]) {
		if c := text[i]; c > 'f' && c != 'x' || c == '^' || c == '%' || c == '*' || c == 'M' {
			return true
		}
	}
	return false
}
