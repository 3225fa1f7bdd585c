package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/binpow/binpow/bench/internal/results"
)

// losses returns the rows of each table of calls whose ratio is below 1, a line for each call and peer.
func losses(files []results.File) string {
	var text strings.Builder
	text.WriteString("| Call | Peer | Processor | Work and ratio |\n|---|---|---|---|\n")
	for _, f := range files {
		t := f.Table("calls")
		if t == nil {
			continue
		}
		var heads []string
		works := map[string][]string{}
		for _, row := range t.Rows {
			ratio := row[slices.Index(t.Columns, namedPeer)]
			if !strings.HasPrefix(ratio, "0.") {
				continue
			}
			call, work, _ := strings.Cut(row[0], ": ")
			head := fmt.Sprintf("%s | %s | %s", call, row[slices.Index(t.Columns, "Peer")], f.Name)
			if works[head] == nil {
				heads = append(heads, head)
			}
			works[head] = append(works[head], work+": "+ratio)
		}
		for _, head := range heads {
			fmt.Fprintf(&text, "| %s | %s |\n", head, strings.Join(works[head], "; "))
		}
	}
	return text.String()
}
