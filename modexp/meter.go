package modexp

import (
	"context"
	"math"
)

// A meter lets a long computation be watched and stopped. A nil meter does neither.
type meter struct {
	ctx    context.Context
	report func(done, total uint64)

	// Progress is counted in bits of the exponent, plus one for finishing.
	done, total uint64
	// unchecked is the work, in word products, since ctx was last checked.
	unchecked uint64
}

// checkInterval is a few milliseconds of work, in word products.
const checkInterval = 1 << 22

// productCost estimates a product of n words and its reduction, in word products.
func productCost(n int) uint64 { return 2*uint64(n)*uint64(n) + 32 }

// stride returns how many steps of the given cost may run between calls of advance.
func (m *meter) stride(cost uint64) int {
	if m == nil {
		return math.MaxInt
	}
	return int(checkInterval/cost) + 1
}

// advance records work that dealt with some bits of the exponent, and returns
// the context's error if it is time to stop.
func (m *meter) advance(bits int, work uint64) error {
	if m == nil {
		return nil
	}
	m.done += uint64(bits)
	if m.unchecked += work; m.unchecked < checkInterval {
		return nil
	}
	return m.check()
}

func (m *meter) check() error {
	m.unchecked = 0
	if m.report != nil {
		m.report(m.done, m.total)
	}
	return m.ctx.Err()
}
