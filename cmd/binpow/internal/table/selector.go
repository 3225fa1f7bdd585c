package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// A Column is one that a [Selector] knows.
type Column struct {
	Names []string // that it may have in a header or an object; the first is also that of its flag
	Fixed bool     // the flag has given its value for all rows, so that the table must not
}

// The most that is held back in case a header follows.
const (
	maxTitleRows = 100
	maxTitleSize = 1 << 20
)

// A Selector reads the rows of a table as values of known columns. It finds those by their names in
// a header or a JSON object, and otherwise by their order.
//
// A line is dropped as a title only if it stands above the header and is not mostly numbers. Until
// a header or a row of numbers settles which it is, such a line is held back.
type Selector struct {
	*Reader
	columns []Column
	wanted  []int // indexes of the columns that are not fixed

	header  *header // the latest, or nil
	settled bool    // a header or a row of numbers has come
	held    []Row   // read, but not yet returned
	err     error   // due after the held rows

	places []int  // storage for those of an object
	cells  []Cell // storage for the result
}

// NewSelector returns a Selector of r. At least one column must not be fixed.
func NewSelector(r io.Reader, columns []Column) *Selector {
	s := &Selector{Reader: NewReader(r), columns: columns, places: make([]int, len(columns))}
	for i, c := range columns {
		if !c.Fixed {
			s.wanted = append(s.wanted, i)
		}
	}
	s.cells = make([]Cell, len(columns))
	return s
}

// Read is like [Reader.Read], but the row has a cell for each column, in order. The cell of a fixed
// column is zero, and so are all if the row has an error.
func (s *Selector) Read() (Row, error) {
	if !s.settled {
		if err := s.settle(); err != nil {
			return Row{}, err
		}
	}
	if len(s.held) > 0 {
		row := s.held[0]
		s.held = s.held[1:]
		return s.pick(row), nil
	}
	for s.err == nil {
		row, err := s.Reader.Read()
		switch {
		case err == nil && s.takeHeader(row): // files have been joined, or the first was a title
		case s.header != nil && s.header.fault != nil:
			s.err = s.header.fault
		case err != nil:
			s.err = err
		default:
			return s.pick(row), nil
		}
	}
	return Row{}, s.err
}

// settle reads as far as the header or the first row of numbers.
func (s *Selector) settle() error {
	defer func() { s.settled, s.isText = true, true }()
	for size := int64(0); len(s.held) < maxTitleRows && size < maxTitleSize; size += s.offset - s.start {
		row, err := s.Reader.Read()
		if s.err = err; errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if s.takeHeader(row) {
			s.held = nil
			return nil
		}
		row.Cells, row.keys = slices.Clone(row.Cells), slices.Clone(row.keys)
		if s.held = append(s.held, row); row.IsData() {
			break
		}
	}
	// No header came, so there are no titles: each line must be answered.
	for i, row := range slices.Backward(s.held) {
		if numbers, _ := row.count(); numbers > 0 || row.isObject || row.Err != nil {
			continue
		}
		if slices.ContainsFunc(row.Cells, func(c Cell) bool { return s.columnNamed(c.Text) >= 0 }) {
			return s.newHeader(row).fault
		}
		if row.separator != 0 {
			s.held[i].Err = row.Cells[0].Wrap(fmt.Errorf("the line that starts with %s has no numbers and is no header; name the columns %s, or put # before a title",
				notation.Quote(row.Cells[0].Text), s.wantedNames()))
		}
	}
	return nil
}

// pick returns the row with its cells in the order of the columns.
func (s *Selector) pick(row Row) Row {
	var places []int
	switch {
	case row.Err != nil:
	case row.isObject:
		places, row.Err = s.places, s.locate(s.places, row.keys, row, "the object")
	case s.header != nil:
		places, row.Err = s.header.places, s.checkAgainstHeader(row)
	default:
		places, row.Err = s.places, s.checkCount(row)
		for place, column := range s.wanted {
			places[column] = place
		}
	}
	clear(s.cells)
	if row.Err == nil {
		for _, column := range s.wanted {
			s.cells[column] = row.Cells[places[column]]
		}
	}
	row.Cells = s.cells
	return row
}

// checkCount refuses a row without a header unless it has one cell for each wanted column.
func (s *Selector) checkCount(row Row) error {
	switch n, want := len(row.Cells), len(s.wanted); {
	case n < want:
		return row.end().Wrap(fmt.Errorf("the row has %d of the %d cells %s; add what is missing, or give it for all rows, as with --%s",
			n, want, s.wantedNames(), s.columns[s.wanted[n]].Names[0]))
	case n > want:
		cure := "put quotes around a number that has spaces or commas, or name the columns in a header"
		if i := slices.IndexFunc(s.columns, func(c Column) bool { return c.Fixed }); i >= 0 {
			cure = fmt.Sprintf("leave out --%s if the rows give it, or %s", s.columns[i].Names[0], cure)
		}
		return row.Cells[want].Wrap(fmt.Errorf("the row has %d cells, and should have only %s; %s", n, s.wantedNames(), cure))
	}
	return nil
}

// end returns the place where one more cell would be.
func (row Row) end() Cell {
	if row.separator == 0 {
		return Cell{Line: row.Line}
	}
	return Cell{Line: row.Line, Column: len(row.Cells) + 1}
}

func (s *Selector) wantedNames() string {
	var names []string
	for _, column := range s.wanted {
		names = append(names, s.columns[column].Names[0])
	}
	return strings.Join(names, ", ")
}
