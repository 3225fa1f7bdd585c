package main

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// A call is one kind of work for an exported function or a subcommand, at any size.
type call struct {
	// names has what the work runs, with ", " between them. They are written as in the changelog:
	// "modexp.Exp", "modexp.Modulus.Exp" or "binpow prime test". The first names the rows.
	names string
	work  string // has a %d for the size
	sizes []int  // a small one, which the tests run, and then larger ones

	// The table of growth runs the call at the size usual and at ten times that, or leaves it out
	// if usual is 0, as where the size is one word. The method's time should go as size^order.
	usual int
	order float64

	// entrants returns ours, under ourName, and its peers if it has any. They have the same problems.
	entrants func(size int) []entrant
}

var calls = slices.Concat(
	monoidCalls, wordCalls, modexpCalls, rootCalls, secretCalls, exactCalls, matrixCalls, permCalls, polyCalls, curveCalls,
	primeCalls, keyCalls, commandCalls,
)

func (c call) rowName(size int) string {
	first, _, _ := strings.Cut(c.names, ", ")
	return fmt.Sprintf("`%s`: "+c.work, first, size)
}

var callsTable = table{
	name:  "calls",
	title: "Every call",
	caption: "Microseconds on one core for every exported call that computes and every subcommand, small and large, beside the fastest\n" +
		"of its peers. A command's time includes starting. A dash stands where no other program does the work.",
	columns: duelColumns,
	budget:  400 * time.Millisecond,
	measure: func(opt options) (rows [][]string, err error) {
		for _, c := range calls {
			for _, size := range c.sizes {
				if name := c.rowName(size); opt.rows.MatchString(name) {
					t, err := contest(opt.budget, 2, c.onOneCore(size))
					if err != nil {
						return nil, fmt.Errorf("%s: %w", name, err)
					}
					rows = append(rows, append([]string{name}, againstBest(t)...))
				}
			}
		}
		return rows, nil
	},
}

func (c call) onOneCore(size int) []entrant {
	es := c.entrants(size)
	for i, e := range es {
		es[i] = onCores(1, e)
	}
	return es
}

// againstBest returns the cells that follow the work in duelColumns.
func againstBest(t times) []string {
	var best string
	for name := range t {
		if name != ourName && (best == "" || t[name] < t[best]) {
			best = name
		}
	}
	if best == "" {
		return []string{"–", "–", microseconds(t[ourName]), "–"}
	}
	return []string{best, microseconds(t[best]), microseconds(t[ourName]), ratio(t[best], t[ourName])}
}
