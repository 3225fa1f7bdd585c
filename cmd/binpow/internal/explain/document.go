package explain

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// A document is a trace laid out, in terms that every format has. Its text
// follows the convention of [Trace], and each writer adds its own markup. The
// fields are exported for the HTML template.
type document struct {
	Title  string
	Blocks []block
}

// A block has one of its fields set.
type block struct {
	Heading   string
	Paragraph string
	Display   string // a formula on a line of its own
	Table     *table
}

type table struct {
	Columns []column
	Rows    []row
}

type column struct {
	Title   string
	Numeric bool // aligned to the right
}

// A row has a cell for each column, or stands for rows that are left out.
type row struct {
	Cells  []string
	Struck int // how many of the first cells are struck out
	Gap    string
}

func (d *document) heading(text string) { d.Blocks = append(d.Blocks, block{Heading: text}) }
func (d *document) display(text string) { d.Blocks = append(d.Blocks, block{Display: text}) }

func (d *document) say(format string, args ...any) {
	d.Blocks = append(d.Blocks, block{Paragraph: fmt.Sprintf(format, args...)})
}

// table starts a table, for the caller to fill.
func (d *document) table(columns ...column) *table {
	t := &table{Columns: columns}
	d.Blocks = append(d.Blocks, block{Table: t})
	return t
}

func numbers(title string) column { return column{title, true} }
func words(title string) column   { return column{title, false} }

func (t *table) add(cells ...string) { t.Rows = append(t.Rows, row{Cells: cells}) }

// last returns the row that was added last.
func (t *table) last() *row { return &t.Rows[len(t.Rows)-1] }

// dropEmptyColumns removes the columns that no row uses.
func (t *table) dropEmptyColumns() {
	for i := range slices.Backward(t.Columns) {
		if slices.ContainsFunc(t.Rows, func(r row) bool { return r.Gap == "" && r.Cells[i] != "" }) {
			continue
		}
		t.Columns = slices.Delete(t.Columns, i, i+1)
		for j, r := range t.Rows {
			if r.Gap == "" {
				t.Rows[j].Cells = slices.Delete(r.Cells, i, i+1)
			}
		}
	}
}

// widths returns the length of each column's longest cell or title, in characters.
func (t *table) widths() []int {
	widths := make([]int, len(t.Columns))
	for i, c := range t.Columns {
		widths[i] = utf8.RuneCountInString(c.Title)
	}
	for _, r := range t.Rows {
		for i, cell := range r.Cells {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	return widths
}

// raised matches a caret and its exponent: a bracket, a letter, or a number that may be abridged.
var raised = regexp.MustCompile(`\^(\([^()]*\)|[a-z]|-?\d+(…\d+\[\d+\])?)`)

// typeset passes the exponents of text through sup, without caret or brackets,
// and the rest through plain.
func typeset(text string, plain, sup func(string) string) string {
	var b strings.Builder
	at := 0
	for _, match := range raised.FindAllStringIndex(text, -1) {
		b.WriteString(plain(text[at:match[0]]))
		b.WriteString(sup(strings.Trim(text[match[0]+1:match[1]], "()")))
		at = match[1]
	}
	b.WriteString(plain(text[at:]))
	return b.String()
}
