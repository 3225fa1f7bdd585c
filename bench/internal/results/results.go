// Package results is the data file that the benchmark keeps for one processor.
package results

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// A File has the latest measurement of each table on one processor.
type File struct {
	Name      string  `json:"name"`      // heads its column in the docs
	Processor string  `json:"processor"` // as the system reports it, with any setting that hides a feature
	Tables    []Table `json:"tables"`
}

// A Table is one comparison, and what it takes to repeat it.
type Table struct {
	Name    string     `json:"name"` // on the benchmark's command line
	Title   string     `json:"title"`
	Caption string     `json:"caption"`
	Commit  string     `json:"commit"`
	Peers   string     `json:"peers"`
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"` // the first cell of each is its name
}

// Read returns the file at path.
func Read(path string) (File, error) {
	var f File
	text, err := os.ReadFile(path)
	if err != nil {
		return f, err
	}
	if err := json.Unmarshal(text, &f); err != nil {
		return f, fmt.Errorf("%s: %w", path, err)
	}
	for _, t := range f.Tables {
		if slices.ContainsFunc(t.Rows, func(row []string) bool { return len(row) != len(t.Columns) || len(row) == 0 }) {
			return f, fmt.Errorf("%s: a row of table %s does not have %d cells", path, t.Name, len(t.Columns))
		}
	}
	return f, nil
}

var (
	listOfStrings = regexp.MustCompile(`\[(\n\t+".*)+\n\t+\]`)
	lineBreak     = regexp.MustCompile(`\n\t+`)
)

// Write stores f with a row on each line, so that it reads as a table and makes a short diff.
func (f File) Write(path string) error {
	text, err := json.MarshalIndent(f, "", "\t")
	if err != nil {
		return err
	}
	text = listOfStrings.ReplaceAllFunc(text, func(list []byte) []byte {
		return lineBreak.ReplaceAll(bytes.ReplaceAll(list, []byte(",\n"), []byte(", \n")), nil)
	})
	return os.WriteFile(path, append(text, '\n'), 0o666)
}

// Put adds t, in place of any table of its name.
func (f *File) Put(t Table) {
	if old := f.Table(t.Name); old != nil {
		*old = t
	} else {
		f.Tables = append(f.Tables, t)
	}
}

// Table returns the table of that name, or nil.
func (f *File) Table(name string) *Table {
	if i := slices.IndexFunc(f.Tables, func(t Table) bool { return t.Name == name }); i >= 0 {
		return &f.Tables[i]
	}
	return nil
}

// Cell returns a cell by the names of its table, row and column, or "" if f has none.
func (f *File) Cell(table, row, column string) string {
	if t := f.Table(table); t != nil {
		i := slices.IndexFunc(t.Rows, func(cells []string) bool { return cells[0] == row })
		if j := slices.Index(t.Columns, column); i >= 0 && j >= 0 {
			return t.Rows[i][j]
		}
	}
	return ""
}

// Grid returns a Markdown table whose columns after the first hold numbers.
func Grid(columns []string, rows [][]string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "| %s |\n", strings.Join(columns, " | "))
	fmt.Fprintf(&b, "|---|%s\n", strings.Repeat("--:|", len(columns)-1))
	for _, row := range rows {
		fmt.Fprintf(&b, "| %s |\n", strings.Join(row, " | "))
	}
	return b.String()
}
