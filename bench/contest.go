package main

import (
	"fmt"
	"math/big"
	"time"
)

// An entrant is one library's way to solve a list of problems. A library with several
// suitable calls enters once for each, under one name, and its best time counts.
type entrant struct {
	name   string
	count  int                  // of problems
	solve  func(passes int)     // solves every problem, passes times over
	answer func(i int) *big.Int // as solve left it
	free   func()               // releases C memory; may be nil
}

// times holds each library's best time for one problem, in nanoseconds, by name.
type times map[string]float64

func (t times) record(name string, ns float64) {
	if best, ok := t[name]; !ok || ns < best {
		t[name] = ns
	}
}

// contest times the entrants in turn, round after round, until it has spent the budget
// and run minRounds. Taking turns gives everyone the same clock speed and the same
// neighbors, and noise only ever adds time, so the best round is the truest.
//
// The entrants of a group have the same problems, and it is an error if their answers
// differ. All entrants are freed.
func contest(budget time.Duration, minRounds int, groups ...[]entrant) (times, error) {
	var runners []*runner
	for _, group := range groups {
		for _, e := range group {
			runners = append(runners, &runner{e, 1})
			if e.free != nil {
				defer e.free()
			}
		}
	}

	// A short turn has the better chance of falling in a quiet spell.
	const plannedRounds, longestTurn = 16, 8 * time.Millisecond
	turn := min(budget/time.Duration(plannedRounds*len(runners)), longestTurn)
	best := times{}
	for round, start := 0, time.Now(); round < minRounds || time.Since(start) < budget; round++ {
		for _, r := range runners {
			best.record(r.name, r.takeTurn(turn))
		}
	}

	for _, group := range groups {
		if err := agree(group); err != nil {
			return nil, err
		}
	}
	return best, nil
}

// A runner is an entrant, and the number of passes that fills its turn.
type runner struct {
	entrant
	passes int
}

// takeTurn returns the time for one problem, from a run that lasted at least half a turn.
// Runs are whole passes, so that everyone is timed on the same mix of problems.
func (r *runner) takeTurn(turn time.Duration) float64 {
	for ; ; r.passes *= 2 {
		start := time.Now()
		r.solve(r.passes)
		if took := time.Since(start); took > turn/2 {
			return float64(took) / float64(r.passes*r.count)
		}
	}
}

func agree(group []entrant) error {
	first := group[0]
	for _, e := range group[1:] {
		for i := range first.count {
			if a, b := first.answer(i), e.answer(i); a.Cmp(b) != 0 {
				return fmt.Errorf("answers to problem %d differ: %s gives %#x, %s gives %#x", i, first.name, a, e.name, b)
			}
		}
	}
	return nil
}
