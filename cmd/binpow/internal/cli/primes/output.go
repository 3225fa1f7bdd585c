package primes

import (
	"io"
	"sync"
	"time"
)

// Lines wait to share a write until they make this many bytes, or the first has waited this long.
const maxPending, maxDelay = 64 << 10, 20 * time.Millisecond

// A lineBuffer gathers lines into fewer writes. Its timer sends off those that come before a
// long test. It must be flushed before anything else uses the writer.
type lineBuffer struct {
	w io.Writer

	mu      sync.Mutex
	pending []byte
	timer   *time.Timer
	err     error // of the first write that failed
}

// add takes a whole line, and returns the error of any write so far.
func (b *lineBuffer) add(line []byte) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.pending) == 0 {
		b.timer = time.AfterFunc(maxDelay, func() { _ = b.flush() }) // the error is kept
	}
	if b.pending = append(b.pending, line...); len(b.pending) >= maxPending {
		b.write()
	}
	return b.err
}

func (b *lineBuffer) flush() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.pending) > 0 {
		b.write()
	}
	return b.err
}

func (b *lineBuffer) write() {
	if b.timer.Stop(); b.err == nil {
		_, b.err = b.w.Write(b.pending)
	}
	b.pending = b.pending[:0]
}
