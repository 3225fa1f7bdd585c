package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// A header is a row that names columns.
type header struct {
	places []int // of each known column among its cells, or -1
	width  int

	// fault is why rows cannot be read by it. That is no error until a row comes, because a title
	// may use the same words as the true header below it.
	fault error
}

// columnNamed returns the index of the column with the given name, in any case, or -1.
func (s *Selector) columnNamed(name string) int {
	if name == "" || isDigit(name[0]) {
		return -1
	}
	for i, c := range s.columns {
		for _, known := range c.Names {
			if len(name) == len(known) && strings.EqualFold(name, known) {
				return i
			}
		}
	}
	return -1
}

// takeHeader reports whether the row is a header, and if so reads the coming rows by it. A header
// names every wanted column. Only the first may have a number for a name, and not between blanks:
// "base 7 exp 100" is a row that went wrong.
func (s *Selector) takeHeader(row Row) bool {
	if row.Err != nil || row.isObject {
		return false
	}
	for _, column := range s.wanted {
		if !slices.ContainsFunc(row.Cells, func(c Cell) bool { return s.columnNamed(c.Text) == column }) {
			return false
		}
	}
	if numbers, _ := row.count(); numbers > 0 && (s.settled || row.separator == blanks) {
		return false
	}
	s.header = s.newHeader(row)
	s.layout.separator = row.separator
	s.layout.ignored = make([]bool, s.header.width)
	for i := range s.layout.ignored {
		s.layout.ignored[i] = !slices.Contains(s.header.places, i)
	}
	return true
}

func (s *Selector) newHeader(row Row) *header {
	names := make([]string, len(row.Cells))
	for i, c := range row.Cells {
		names[i] = c.Text
	}
	h := &header{places: make([]int, len(s.columns)), width: len(names)}
	h.fault = s.locate(h.places, names, row, "the header")
	return h
}

// locate sets places[i] to the place of column i among the names of a row's cells. Each wanted
// column must be there once, and no fixed one. Errors call the row by the given words.
func (s *Selector) locate(places []int, names []string, row Row, what string) error {
	for i := range places {
		places[i] = -1
	}
	for place, name := range names {
		switch column := s.columnNamed(name); {
		case column < 0:
		case s.columns[column].Fixed:
			return row.Cells[place].Wrap(fmt.Errorf("%s has %s, which --%s gives too; leave out one of them",
				what, notation.Quote(name), s.columns[column].Names[0]))
		case places[column] >= 0:
			return row.Cells[place].Wrap(fmt.Errorf("%s has both %s and %s; remove or rename one of them",
				what, notation.Quote(names[places[column]]), notation.Quote(name)))
		default:
			places[column] = place
		}
	}
	for _, column := range s.wanted {
		if c := s.columns[column]; places[column] < 0 {
			return lineError(row.Line, fmt.Errorf("%s has no %s; add it, or give it for all rows with --%s",
				what, strings.Join(c.Names, " or "), c.Names[0]))
		}
	}
	return nil
}

// checkAgainstHeader refuses a row whose cells may have slipped out of their columns. A row may stop
// before ignored columns, unless blanks part its cells, which would hide a gap anywhere.
func (s *Selector) checkAgainstHeader(row Row) error {
	n, width := len(row.Cells), s.header.width
	// Cut in another way, 1,000 could pass for a number and some ignored text.
	strange := row.separator != s.layout.separator && row.separator != '\t' && row.separator != 0
	switch {
	case strange && n > 1 && width > len(s.wanted):
		return lineError(row.Line, errors.New("the row is not separated as the header is; use the same separator, and put quotes around a cell that has spaces or commas"))
	case n > width:
		return row.Cells[width].Wrap(fmt.Errorf("the row has %d cells, and the header only %d; put quotes around a cell that has spaces or commas", n, width))
	case n <= slices.Max(s.header.places), n < width && s.layout.separator == blanks:
		return row.end().Wrap(fmt.Errorf("the row has only %d of the header's %d cells; add what is missing", n, width))
	}
	return nil
}
