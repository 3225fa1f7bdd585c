package main

import (
	"fmt"
	"slices"
	"time"
)

var everySizeTable = table{
	name:  "every",
	title: "One power, at every size",
	caption: "Microseconds, set-up included, with an exponent as long as the modulus. The sizes are whole words, and a bit\n" +
		"more, where a kernel's last word is nearly empty. Longer moduli are sampled more thinly.",
	columns: []string{"Modulus", gmpName, opensslName, ourName, "Faster C peer ÷ binpow"},
	budget:  time.Second,
	measure: measureEverySize,
}

func measureEverySize(opt options) ([][]string, error) {
	var rows [][]string
	for words := 1; words <= 128; words += 1 << min(words/32*2, 3) {
		for _, s := range []shape{
			fullShape(64 * words), {64 * words, evenModulus, fullExponent, fullBase}, fullShape(64*words + 1),
		} {
			name := fmt.Sprintf("%d bits, %s", s.bits, s.modulus.name)
			if !opt.rows.MatchString(name) {
				continue
			}
			rivals := slices.DeleteFunc(everyone(s.problems(1<<21, 1)), func(e entrant) bool {
				return e.name == bigName || e.name == bigmodName
			})
			t, err := contest(opt.budget, compareRounds, rivals)
			if err != nil {
				return nil, fmt.Errorf("%v: %w", s, err)
			}
			rows = append(rows, []string{
				name, microseconds(t[gmpName]), microseconds(t[opensslName]), microseconds(t[ourName]),
				ratio(min(t[gmpName], t[opensslName]), t[ourName]),
			})
		}
	}
	return rows, nil
}
