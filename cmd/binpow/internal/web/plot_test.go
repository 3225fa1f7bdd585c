package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/explain"
)

// read returns the value at a place on an axis, as a reader would find it from the ticks.
func read(axis []tick, at float64) float64 {
	last := axis[len(axis)-1]
	return math.Pow(10, at/last.At*float64(last.Power))
}

func TestPlotMarksTheTrace(t *testing.T) {
	for _, method := range explain.Methods() {
		for n, repeated := range map[float64]float64{23: 22, -23: 23, 1500: 1499} {
			exp := fmt.Sprint(n)
			a := mustSolve(t, "base=2&mod=101&exp="+exp+"&method="+method.Name)
			p := a.Plot
			if got := math.Round(read(p.YTicks, p.Method.Mark.Y)); got != float64(a.Trace.Counts.Total) {
				t.Errorf("%s, %s: marked at %v steps, but took %d", method.Name, exp, got, a.Trace.Counts.Total)
			}
			if got := math.Round(read(p.YTicks, p.Repeated.Mark.Y)); got != repeated {
				t.Errorf("%s, %s: repeated multiplication is marked at %v steps, want %v", method.Name, exp, got, repeated)
			}
			if got := math.Round(read(p.XTicks, p.Method.Mark.X)); got != math.Abs(n) {
				t.Errorf("%s, %s: marked at n = %v", method.Name, exp, got)
			}
		}
	}
}

func TestPlotFitsItsSquare(t *testing.T) {
	for _, exp := range []string{"0", "1", "-1", "2", "99", "1e6", "1e18", "2^64", "2^1100"} {
		p := mustSolve(t, "base=2&mod=101&exp="+exp).Plot
		if _, err := json.Marshal(p); err != nil {
			t.Errorf("%s: %v", exp, err) // an infinity, or NaN
		}
		for _, axis := range [][]tick{p.XTicks, p.YTicks} {
			if len(axis) < 3 || len(axis) > 6 || axis[len(axis)-1].At > 1 {
				t.Errorf("%s: an axis has the ticks %v", exp, axis)
			}
		}
		points := p.Method.Points
		outside := func(p point) bool { return min(p.X, p.Y) < 0 || max(p.X, p.Y) > 1+1e-4 }
		inOrder := slices.IsSortedFunc(points, func(a, b point) int { return cmp.Compare(a.X, b.X) })
		if slices.ContainsFunc(points, outside) || !inOrder || points[len(points)-1].X < 0.99 {
			t.Errorf("%s: the method has the points %v", exp, points)
		}
		// The line must reach the right side or the top, and not end in mid-air.
		if end := p.Repeated.Points[len(p.Repeated.Points)-1]; max(end.X, end.Y) < 0.99 {
			t.Errorf("%s: repeated multiplication ends at %v", exp, end)
		}
	}
}
