package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

var sweepTable = table{
	name:  "sweep",
	title: "Against math/big, on every shape",
	caption: "Microseconds, set-up included, lowest ratio first, from a sweep of moduli, exponents and bases\n" +
		"with moduli of up to 2^17 bits.",
	columns: []string{"Shape", bigName, ourName, "math/big ÷ binpow"},
	budget:  4 * time.Millisecond,
	measure: measureSweep,
}

const (
	sweepShown   = 20      // rows, unless all are asked for
	sweepMaxWork = 1 << 28 // admits a one-word exponent at 2^17 bits, and a full one at 2^13
)

// sweepShapes returns every combination of forms and lengths that is affordable.
func sweepShapes() []shape {
	var (
		lengths = []int{
			17, 64, 65, 128, 191, 256, 384, 521, 1024, 1279, 2048, 2079,
			4096, 4423, 1 << 13, 11213, 1 << 14, 44497, 1 << 16, 1 << 17,
		}
		moduli    = []form{oddModulus, evenModulus, veryEvenModulus, powerOfTwo}
		exponents = []form{
			constant(0), constant(1), constant(2), constant(3), constant(65537),
			ofLength(64), ofLength(256), fullExponent, constant(-1), constant(-65537),
		}
		// With a negative exponent, a small base becomes the next one that has an inverse.
		bases = []form{constant(2), constant(3), fullBase, doubleBase}
	)
	var shapes []shape
	for _, bits := range lengths {
		for _, m := range moduli {
			for _, y := range exponents {
				for _, x := range bases {
					if s := (shape{bits, m, y, x}); s.work() <= sweepMaxWork {
						shapes = append(shapes, s)
					}
				}
			}
		}
	}
	return shapes
}

// A bout is a shape, and the best times seen on it for binpow and for math/big.
type bout struct {
	shape
	best times
}

func (d bout) ratio() float64 { return d.best[bigName] / d.best[ourName] }

// fight spends the budget on improving d's times.
func (d bout) fight(budget time.Duration) error {
	// A problem that is drawn alone takes so long that learned branches save nothing.
	ps := d.problems(1<<19, 1)
	t, err := contest(budget, 1, []entrant{ourEntrant(ps), bigEntrant(ps)})
	if err != nil {
		return fmt.Errorf("%v: %w", d.shape, err)
	}
	for name, ns := range t {
		d.best.record(name, ns)
	}
	return nil
}

func measureSweep(opt options) ([][]string, error) {
	var bouts []bout
	for _, s := range sweepShapes() {
		if opt.rows.MatchString(s.String()) {
			bouts = append(bouts, bout{s, times{}})
		}
	}

	// The lowest of thousands of brief timings are mostly noise, so each stage
	// takes a longer look at those that the one before found lowest.
	for _, stage := range []struct {
		count  int
		budget time.Duration
	}{
		{len(bouts), opt.budget},
		{10 * sweepShown, 4 * opt.budget},
		{2 * sweepShown, 16 * opt.budget},
	} {
		for _, d := range bouts[:min(len(bouts), stage.count)] {
			if err := d.fight(stage.budget); err != nil {
				return nil, err
			}
		}
		slices.SortFunc(bouts, func(a, b bout) int { return cmp.Compare(a.ratio(), b.ratio()) })
	}

	if !opt.all {
		bouts = bouts[:min(len(bouts), sweepShown)]
	}
	var rows [][]string
	for _, d := range bouts {
		theirs, ours := d.best[bigName], d.best[ourName]
		rows = append(rows, []string{d.String(), microseconds(theirs), microseconds(ours), ratio(theirs, ours)})
	}
	return rows, nil
}
