package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/binpow/binpow/cmd/binpow/internal/files"
	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
)

// A Column is one that a [Selector] knows.
type Column struct {
	Names []string // that it may have in a header or an object; the first is also that of its flag
	Fixed bool     // the flag has given its value for all rows, so that the table must not
}

// A Scheme is what a [Selector] looks for.
type Scheme struct {
	Columns []Column // of which at least one is not fixed
	Letters []string // other ways to name them, each with a letter for every column in order
	Whole   []string // names of a column of expressions; if there are any, a row with no header may be one too
	Names   []string // from --columns, or nil; they stand for the first header, or for the lack of one
	Keep    bool     // asks for every cell of a row as it is written, with its name
}

// The most that is held back in case a header follows.
const maxTitleRows, maxTitleSize = 100, 1 << 20

// A Selector reads the rows of a table as values of known columns. It finds those by their names in
// a header or a JSON object, and otherwise by their order.
//
// A line is dropped as a title only if it stands above the header and is not mostly numbers. Until
// a header or a row of numbers settles which it is, such a line is held back.
type Selector struct {
	*Reader
	Scheme
	// Lost words some part of the input so far that is in no row and is not the header of one, or is "".
	Lost string

	wanted  []int    // indexes of the columns that are not fixed
	inOrder *header  // for rows that have none
	header  *header  // the latest, or nil
	keys    *header  // of the latest object, or nil
	renamed []string // the names for which Scheme.Names stand

	unused   int             // how many titles, comments and headers have come, less the headers that a row has used
	proposed map[int]*header // the comments since the last row that could be a header, by their width
	doubt    int             // the line of one that names the columns out of order, or 0

	settled bool  // a row has come that is no title
	held    []Row // read, but not yet returned
	err     error // due after the held rows
	cells   []Cell

	expressions map[string]bool // texts of cells that have been parsed
}

// NewSelector returns a Selector of r. It fails only if scheme.Names do not fit the columns.
func NewSelector(r io.Reader, scheme Scheme) (_ *Selector, err error) {
	s := &Selector{Reader: NewReader(r), Scheme: scheme, inOrder: &header{used: true}, proposed: map[int]*header{}, cells: make([]Cell, len(scheme.Columns))}
	s.keepsValues, s.onComment, s.expressions = s.Keep, s.propose, map[string]bool{}
	for i, c := range s.Columns {
		if !c.Fixed {
			s.inOrder.names, s.inOrder.places = append(s.inOrder.names, c.Names[0]), append(s.inOrder.places, len(s.wanted))
			s.wanted = append(s.wanted, i)
		}
	}
	if s.Names != nil {
		s.inOrder.names, err = s.Names, s.locate(s.inOrder, s.Names, "--columns")
		s.ignored = s.inOrder.ignored()
	}
	return s, err
}

// Read is like [Reader.Read], but the row has a cell for each column, in order. The cell of a fixed
// column is zero, and so are all if the row has an error.
func (s *Selector) Read() (row Row, err error) {
	if !s.settled {
		s.settle()
	}
	if len(s.held) > 0 {
		row, s.held = s.held[0], s.held[1:]
	} else if s.err != nil {
		return row, s.err
	} else if err := s.next(&row); err != nil {
		return Row{}, err
	}
	s.pick(&row)
	return row, nil
}

// next reads the next row that is no header.
func (s *Selector) next(row *Row) (err error) {
	for *row, err = s.Reader.Read(); err == nil && s.takeHeader(row); *row, err = s.Reader.Read() {
		s.unused++
	}
	if err == nil && (len(s.proposed) > 0 || s.doubt > 0) {
		err = s.confirm(row)
	}
	if h := s.header; h != nil && h.fault != nil {
		return h.fault
	} else if h != nil && err == nil && !h.used {
		h.used, s.unused = true, s.unused-1
	}
	if s.unused > 0 {
		s.Lost = "a title or a comment"
	}
	return err
}

// settle reads as far as the first row that has a header or is mostly numbers.
func (s *Selector) settle() {
	var row Row
	for s.err = s.next(&row); s.err == nil; s.err = s.next(&row) {
		row.Cells, row.Names, row.Values = slices.Clone(row.Cells), slices.Clone(row.Names), slices.Clone(row.Values)
		s.held = append(s.held, row)
		if s.header != nil || row.IsData() || s.isWhole(&row, false) || len(s.held) == maxTitleRows || s.offset > maxTitleSize {
			break
		}
	}
	if s.settled, s.isText = true, true; s.err != nil && !errors.Is(s.err, io.EOF) {
		s.held = nil
	}
	if s.header != nil || len(s.held) == 0 {
		return
	}
	// No header came, so there are no titles: each line must be answered.
	for i, row := range slices.Backward(s.held) {
		if numbers, _ := row.count(); numbers > 0 || row.separator == 0 || row.Err != nil || len(row.Cells) == 1 && s.isWhole(&row, true) {
			continue
		}
		if names := row.texts(); len(s.letterPlaces(names)) >= len(s.wanted) || slices.ContainsFunc(names, func(name string) bool { return s.columnNamed(name) >= 0 }) {
			s.held, s.err = nil, s.newHeader(names, row.Line, "the header").fault
			return
		}
		s.held[i].Err = row.Cells[0].Wrap(fmt.Errorf("the line that starts with %s has no numbers and is no header; name the columns with --columns, or put # before a title",
			syntax.Quote(row.Cells[0].Text)))
		if len(row.Cells) == len(s.wanted) && len(s.wanted) > 1 { // so it may name them, in an order of its own
			s.held, s.err = nil, s.held[i].Err
			return
		}
	}
	if s.Names != nil {
		s.header, s.separator = s.inOrder, s.held[len(s.held)-1].separator
	}
}

// pick puts a row's cells in the order of the columns.
func (s *Selector) pick(row *Row) {
	h, isWhole := cmp.Or(s.header, s.inOrder), s.header != nil && s.header.whole
	switch {
	case row.isObject:
		if s.keys == nil || s.keys.fault != nil || !slices.Equal(s.keys.names, row.Names) {
			s.keys = s.newHeader(slices.Clone(row.Names), row.Line, "the object")
		}
		h, isWhole, row.Err = s.keys, s.keys.whole, cmp.Or(row.Err, s.keys.fault)
	case row.Err != nil:
	case h.whole && len(h.names) == 1, (s.header == nil || h.commented && len(h.names) == len(s.wanted)) && s.isWhole(row, true):
		if len(row.Cells) > 1 && row.separator != 0 {
			row.Cells[0] = row.asOneCell()
			row.Values = []Value{{Text: row.Cells[0].Text}}
		}
		h, isWhole = &header{names: h.names, places: []int{0}}, true
	default:
		row.Err = s.checkWidth(row, h)
	}
	switch {
	case s.Keep:
		row.Names, row.Values = h.names, row.keep(len(h.names))
	case row.comment != "":
		s.Lost = "a comment"
	case len(h.names) > len(h.places) && (h.whole || !isWhole):
		s.Lost = "an ignored column"
	}
	if clear(s.cells); row.Err == nil && isWhole {
		if s.cells[0] = row.Cells[h.places[0]]; row.Whole == nil {
			row.Whole, row.Err = s.cells[0].parseWhole(true)
		}
	} else if row.Err == nil {
		for i, column := range s.wanted {
			s.cells[column] = row.Cells[h.places[i]]
		}
	}
	row.Cells = s.cells
}

// keep returns n values. A row with too few is filled out, and the last takes any others and the comment.
func (row *Row) keep(n int) []Value {
	values := make([]Value, n)
	var rest []byte
	for _, v := range row.Values[copy(values, row.Values):] {
		rest = append(append(rest, ' '), v.Text...)
	}
	if tail := trim(trim(string(rest)) + " " + row.comment); n > 0 && tail != "" {
		values[n-1] = Value{Text: values[n-1].Text + " " + tail}
	}
	return values
}

// checkWidth refuses a row whose cells may have slipped out of the columns of h. A row may stop
// before ignored columns, unless blanks part its cells, which would hide a gap anywhere.
func (s *Selector) checkWidth(row *Row, h *header) error {
	n, width, end := len(row.Cells), len(h.names), Cell{Line: row.Line}
	if row.separator != 0 {
		end.Column = n + 1
	}
	switch {
	case n > 1 && width > len(s.wanted) && row.separator != s.separator && row.separator != '\t' && row.separator != 0:
		// Cut in another way, 1,000 could pass for a number and some ignored text.
		return lineError(row.Line, errors.New("the row is not separated as the header is; use the same separator, and put quotes around a cell that has spaces or commas"))
	case n > width:
		cure := "put quotes around a cell that has spaces or commas, or name every column with --columns"
		if i := slices.IndexFunc(s.Columns, func(c Column) bool { return c.Fixed }); i >= 0 && s.header == nil {
			cure = fmt.Sprintf("leave out --%s if the rows give it, or %s", s.Columns[i].Names[0], cure)
		}
		return row.Cells[width].Wrap(fmt.Errorf("the row has %d cells, and should have only %d; %s", n, width, cure))
	case n == width:
	case s.header == nil && !utf8.ValidString(row.text):
		return lineError(row.Line, errors.New("the row "+files.NotUTF8))
	case s.header == nil:
		return end.Wrap(fmt.Errorf("the row has %d of the %d cells %s; add what is missing, or give it for all rows, as with --%s", n, width, strings.Join(h.names, ", "), h.names[n]))
	case n <= slices.Max(h.places) || s.separator == blanks:
		return end.Wrap(fmt.Errorf("the row has only %d of the header's %d cells; add what is missing", n, width))
	}
	return nil
}
