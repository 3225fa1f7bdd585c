package main

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

var growthTable = table{
	name:  "growth",
	title: "Every call at ten times the size",
	caption: "Microseconds on one core at the size named, and at ten times that. The order is the power of the size that the time follows between them.\n" +
		"The megabytes are the most that was seen in use at each size: the heap of a call, or all the memory of a command.",
	columns: []string{"Work", "Time", "At ten times", "Order", "The method's order", "MB", "MB at ten times"},
	budget:  100 * time.Millisecond,
	measure: func(opt options) (rows [][]string, err error) {
		for _, c := range calls {
			if name := c.rowName(c.usual); c.usual != 0 && opt.rows.MatchString(name) {
				usual, large := c.cost(c.usual, opt.budget), c.cost(10*c.usual, opt.budget)
				rows = append(rows, []string{
					name, microseconds(usual.time), microseconds(large.time), fmt.Sprintf("%.1f", math.Log10(large.time/usual.time)),
					fmt.Sprintf("%.1f", c.order), fmt.Sprintf("%.1f", usual.bytes/1e6), fmt.Sprintf("%.1f", large.bytes/1e6),
				})
			}
		}
		return rows, nil
	},
}

type cost struct{ time, bytes float64 }

// cost measures our entrants alone.
func (c call) cost(size int, budget time.Duration) cost {
	var ours []entrant
	for _, e := range c.entrants(size) {
		if e.name == ourName {
			ours = append(ours, e)
		} else if e.free != nil {
			e.free()
		}
	}
	bytes := peakMemory(func() { ours[0].solve(1) })
	for i, e := range ours {
		ours[i] = onCores(1, e)
	}
	return cost{must(contest(budget, 1, ours))[ourName], bytes}
}

// peakMemory samples the memory that f adds to the heap, or that its process holds if it starts one.
func peakMemory(f func()) float64 {
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	runtime.GC()
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	heap := func() float64 {
		metrics.Read(sample)
		return float64(sample[0].Value.Uint64())
	}
	before, done := heap(), make(chan struct{})
	go func() { f(); close(done) }()
	var inHeap, inProcess float64
	for tick := time.Tick(200 * time.Microsecond); ; {
		select {
		case <-tick:
			inHeap, inProcess = max(inHeap, heap()-before), max(inProcess, processMemory())
		case <-done:
			if inProcess != 0 {
				return inProcess
			}
			return max(inHeap, heap()-before)
		}
	}
}
