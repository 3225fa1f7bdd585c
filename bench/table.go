package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"time"
)

// A table is one comparison, printed as a section of Markdown.
type table struct {
	name    string // on the command line
	title   string
	caption string
	columns []string
	budget  time.Duration // for a row, unless the command line sets it

	// measure returns the cells of the rows that opt selects.
	measure func(opt options) ([][]string, error)
}

// options are the command line's choices.
type options struct {
	rows   *regexp.Regexp // matches the names of the rows to measure
	budget time.Duration  // for a row
	all    bool           // print the rows that a summary would leave out
	save   string         // the data file that receives the tables, if any
}

// rowsByBits returns a row for each of the sizes that opt selects: the size, then its cells.
func rowsByBits(opt options, sizes []int, cells func(bits int) ([]string, error)) ([][]string, error) {
	var rows [][]string
	for _, bits := range sizes {
		if name := strconv.Itoa(bits); opt.rows.MatchString(name) {
			row, err := cells(bits)
			if err != nil {
				return nil, fmt.Errorf("%d bits: %w", bits, err)
			}
			rows = append(rows, append([]string{name}, row...))
		}
	}
	return rows, nil
}

// microseconds formats a time given in nanoseconds, to at least three digits.
// A library that cannot solve a row has no time, and gets a dash.
func microseconds(ns float64) string {
	if ns == 0 {
		return "–"
	}
	decimals := max(0, 5-int(math.Floor(math.Log10(ns))))
	return strconv.FormatFloat(ns/1000, 'f', decimals, 64)
}

// ratio formats theirs/ours. It truncates, so that a figure never claims more than was measured.
func ratio(theirs, ours float64) string {
	return fmt.Sprintf("%.2f", math.Floor(100*theirs/ours)/100)
}
