package modexp

import (
	"math/big"
	"sync"

	"github.com/binpow/binpow/internal/euclid"
	"github.com/binpow/binpow/internal/ring"
)

// A workspace holds every temporary of one computation. Workspaces are pooled,
// so that repeated work allocates nothing.
type workspace struct {
	mem   ring.Memory
	meter *meter

	split  split // for a modulus that was not prepared
	euclid euclid.Workspace

	pipe         pipeline
	accumulators []accumulator
	terms        []term
	laneTable    rowTable
	laneJobs     [ring.LaneCount]struct{ base, odd big.Int }

	program [ring.MaxSteps]ring.Step

	base, result big.Int
	t            big.Int // no function keeps a value here across a call to another
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func newWorkspace() *workspace { return workspaces.Get().(*workspace) }

func (w *workspace) release() {
	w.mem.Reset()
	if w.meter = nil; w.pipe.ring != nil {
		w.pipe = pipeline{} // which would keep the caller's modulus alive
	}
	clear(w.terms)
	w.terms = w.terms[:0]
	workspaces.Put(w)
}
