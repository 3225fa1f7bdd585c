package main

import (
	"fmt"
	"math/big"
	"strings"
)

// A duelRow is a piece of work, and the peer to compare on it. Where there are
// several, with ", " between their names, the fastest counts.
type duelRow struct {
	name, peers string
	measure     func(options) (times, error)
}

var duelColumns = []string{"Work", "Peer", "Its time", ourName, "Peer ÷ binpow"}

// duels returns the cells, under duelColumns, of the rows that opt selects.
func duels(opt options, rows []duelRow) ([][]string, error) {
	var cells [][]string
	for _, row := range rows {
		if !opt.rows.MatchString(row.name) {
			continue
		}
		t, err := row.measure(opt)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", row.name, err)
		}
		var best string
		for peer := range strings.SplitSeq(row.peers, ", ") {
			if best == "" || t[peer] < t[best] {
				best = peer
			}
		}
		cells = append(cells, []string{row.name, best, microseconds(t[best]), microseconds(t[ourName]), ratio(t[best], t[ourName])})
	}
	return cells, nil
}

// oneEntrant solves a single problem.
func oneEntrant(name string, solve func() *big.Int) entrant {
	var answer *big.Int
	return entrant{name, 1, func(passes int) {
		for range passes {
			answer = solve()
		}
	}, func(int) *big.Int { return answer }, nil}
}
