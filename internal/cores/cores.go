// Package cores shares numbered tasks among the processor's cores.
package cores

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Share calls worker on the caller's goroutine and on others, up to most in all
// and one for each core, and returns when every call has. Each takes tasks by
// calling next, which hands out the numbers below tasks in order, and reports
// false when they have run out or ctx is done.
func Share(ctx context.Context, tasks, most int, worker func(next func() (task int, ok bool))) {
	var taken atomic.Int64
	next := func() (int, bool) {
		task := taken.Add(1) - 1
		return int(task), task < int64(tasks) && ctx.Err() == nil
	}
	var others sync.WaitGroup
	for range min(tasks, most, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(func() { worker(next) })
	}
	worker(next)
	others.Wait()
}
