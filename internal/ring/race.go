package ring

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/binpow/binpow/internal/arith"
)

// Which kernel is fastest cannot be read from a processor's features, and its model may
// be new or hidden. So kernels that are close race each other, once for each class of
// sizes. They run on constants, and only when the process has enough work to repay it.

// A race is that contest for one class of sizes. The zero race has not been run.
type race struct {
	products atomic.Int64 // asked for so far
	started  atomic.Bool
	verdict  atomic.Pointer[verdict]
}

// A verdict names the fastest kernel, and how many products repay its set-up.
type verdict struct {
	winner   *kernel
	products int
}

// Each contender has a turn, which is several laps.
const (
	turnTime = 120 * time.Microsecond
	lapTime  = 10 * time.Microsecond
)

// isDue records so many products mod a number of n words. It reports true to one caller,
// once they have taken about ten times as long as a race will.
func (r *race) isDue(products, n int) bool {
	enough := max(2_000_000/(n*n), 1500)
	return r.products.Add(int64(min(products, enough))) >= int64(enough) && r.started.CompareAndSwap(false, true)
}

// run times the contenders on a modulus of so many bits. The first is the usual choice.
//
// They go one after another, and the wider vectors later, since on some processors those
// lower the clock for a while. That must count against them and not against the others.
func (r *race) run(contenders []*kernel, bits int, prepare func(*kernel, []Word, *Memory) Ring) *verdict {
	m := make([]Word, arith.Words(bits))
	for i := range m {
		m[i] = Word(uint64(2*i+1) * 0x9e3779b97f4a7c15) // any busy pattern, and odd
	}
	m[len(m)-1] = (m[len(m)-1] | 1<<(arith.WordBits-1)) >> (len(m)*arith.WordBits - bits)

	mem, best := new(Memory), &verdict{winner: contenders[0]}
	var usualSetUp, usualStep, bestStep float64
	for i, k := range contenders {
		var ring Ring
		var x, z Element
		setUp := fastestLap(0, func() {
			mem.Reset()
			ring = prepare(k, m, mem)
			x, z = mem.Take(ring.Len()), mem.Take(ring.Len())
			ring.Enter(x, m[1:])
			ring.Leave(x)
			copy(z, x)
		})
		step := fastestLap(turnTime, func() { ring.Run(z, x, typicalSteps) }) / float64(len(typicalSteps))
		switch {
		case i == 0:
			usualSetUp, usualStep, bestStep = setUp, step, step
		case step < bestStep:
			best, bestStep = &verdict{k, int(min((setUp-usualSetUp)/(usualStep-step), math.MaxInt32))}, step
		}
	}
	r.verdict.Store(best)
	return best
}

// typicalSteps is the mix of a sliding window.
var typicalSteps = []Step{Square, Square, Square, Square, Square, MulBy(0)}

// fastestLap returns the nanoseconds for a call of work, from the best of at least three laps
// that take so long together. Noise only ever adds time, so the best lap is the truest. The
// first is left out: it warms up, and starts between two ticks of a coarse clock. If the clock
// stands still, as it does in some tests, it returns infinity.
func fastestLap(total time.Duration, work func()) float64 {
	const mostCalls = 1 << 13
	best, start := math.Inf(1), time.Now()
	for lap, last := 0, time.Duration(0); lap < 3 || last < total; lap++ {
		calls, now := 0, last
		for ; now-last < lapTime; now = time.Since(start) {
			if calls++; calls > mostCalls {
				return best
			}
			work()
		}
		if lap > 0 {
			best = min(best, float64(now-last)/float64(calls))
		}
		last = now
	}
	return best
}
