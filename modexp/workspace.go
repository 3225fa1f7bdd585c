package modexp

import (
	"math/big"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/mont"
)

// A workspace holds every temporary of one computation. Workspaces are pooled,
// so that a steady state allocates nothing.
type workspace struct {
	arena arith.Arena
	calc  arith.Calculator
	meter *meter

	split  split // for a modulus that was not prepared
	ring   mont.Ring
	low    lowRing
	euclid euclid

	pipe         pipeline
	accumulators []accumulator
	terms        []term
	lanes        mont.Lanes
	team         [mont.LaneCount]struct{ base, odd big.Int }

	program [mont.MaxSteps]mont.Step

	base, result big.Int
	t            big.Int // no function keeps a value here across a call to another
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func newWorkspace() *workspace { return workspaces.Get().(*workspace) }

func (w *workspace) release() {
	w.arena.Reset()
	w.meter, w.ring.Modulus = nil, nil
	clear(w.terms)
	w.terms = w.terms[:0]
	workspaces.Put(w)
}
