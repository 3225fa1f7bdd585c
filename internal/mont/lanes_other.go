//go:build !amd64 || purego

package mont

import "github.com/binpow/binpow/internal/cpu"

// LaneLimbs returns 0 in this build, so no Lanes can be set up and none of these is reached.
func requireLanes() {
	if !cpu.IFMA {
		panic("mont: this build has no lane kernel")
	}
}

// Mul sets z = x·y/R in each lane.
func (*Lanes) Mul(_, _, _ []Word) { requireLanes() }

// SqrTimes squares an element in place.
func (*Lanes) SqrTimes([]Word, int) { requireLanes() }

// Gather sets each lane of an element to the limbs in its row.
func (*Lanes) Gather([]Word, *Rows) { requireLanes() }

// Scatter undoes Gather.
func (*Lanes) Scatter(*Rows, []Word) { requireLanes() }
