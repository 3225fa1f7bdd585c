//go:build !amd64 || purego

package mont

// LaneLimbs returns 0 in this build, so no Lanes can be set up.
const noLanes = "mont: this build has no lane kernel"

// Mul sets z = x·y/R in each lane.
func (*Lanes) Mul(_, _, _ []Word) { panic(noLanes) }

// SqrTimes squares an element in place.
func (*Lanes) SqrTimes([]Word, int) { panic(noLanes) }

// Gather sets each lane of an element to the limbs in its row.
func (*Lanes) Gather([]Word, *Rows) { panic(noLanes) }

// Scatter undoes Gather.
func (*Lanes) Scatter(*Rows, []Word) { panic(noLanes) }
