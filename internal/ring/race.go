package ring

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/binpow/binpow/internal/arith"
)

// Which kernel is fastest cannot be read from a processor's features, and its model may
// be new or hidden. So kernels that are close race each other. They run on constants, and
// only when the process has enough work to repay it.

// A race is that contest for one class of work, and V is what it finds. It is run in heats,
// each after far more work than the last, since a busy spell can spoil one. The zero race
// has had none.
type race[V any] struct {
	products atomic.Int64 // asked for so far
	held     atomic.Int32 // heats
	verdict  atomic.Pointer[V]

	running sync.Mutex
	best    [maxContenders]pace // of each contender, over all heats
}

// heats lists after how many units of work each heat is due, how often each contender has a turn
// in it, and for how long. A unit takes about 3 ms. The later turns are long because idle
// vector units can take 2 ms to reach their full speed, as Zen 3's do.
var heats = [...]struct {
	after  int64
	rounds int
	turn   time.Duration
}{{1, 2, 60 * time.Microsecond}, {10, 1, 2500 * time.Microsecond}, {300, 2, 3 * time.Millisecond}}

// unitOfWork returns the products mod a number of n words that make a unit for heats.
func unitOfWork(n int) int { return max(4_000_000/(n*n), 1000) }

// A pace is nanoseconds: to set a ring up, enter it and leave it; and for a step in it.
type pace struct{ setUp, step float64 }

// A lineUp sets up the ring of each contender, by number, under an odd m that is the same
// for all of its members.
type lineUp func(contender int, m []Word, mem *Memory) (r Ring, members int)

const maxContenders = 6

// isDue records so many products mod a number of n words, and reports whether they call for a heat.
func (r *race[V]) isDue(products, n int) bool {
	held := int(r.held.Load())
	if held == len(heats) {
		return false
	}
	return r.products.Add(int64(min(products, math.MaxInt32))) >= heats[held].after*int64(unitOfWork(n))
}

// run holds a heat on a modulus of so many bits, unless one is under way, and has judge
// turn the best paces so far into the verdict. With one contender there is never a verdict.
//
// The contenders with wider vectors should come later, since on some processors those lower
// the clock for a while. The others then have a turn before that happens.
func (r *race[V]) run(contenders int, setUp lineUp, bits int, judge func([]pace) V) {
	if !r.running.TryLock() {
		return
	}
	defer r.running.Unlock()
	if int(r.held.Load()) == len(heats) {
		return
	}
	if contenders == 1 {
		r.held.Store(int32(len(heats)))
		return
	}
	number := r.held.Add(1) - 1
	for i := 0; number == 0 && i < contenders; i++ {
		r.best[i] = pace{math.Inf(1), math.Inf(1)}
	}
	m, mem := sampleModulus(bits), scratchMemory.Get().(*Memory)
	defer scratchMemory.Put(mem)
	defer mem.Reset()
	mem.Take(4096 + 64*len(m)) // so that it grows in one step, at the first reset
	for range heats[number].rounds {
		for i, best := range r.best[:contenders] {
			p := setUp.time(i, m, heats[number].turn, mem)
			r.best[i] = pace{min(best.setUp, p.setUp), min(best.step, p.step)}
		}
	}
	if !math.IsInf(r.best[0].step, 1) {
		v := judge(r.best[:contenders])
		r.verdict.Store(&v)
	}
}

// sampleModulus returns an odd number of so many bits, with a busy pattern.
func sampleModulus(bits int) []Word {
	m := make([]Word, arith.Words(bits))
	for i := range m {
		m[i] = Word(uint64(2*i+1) * 0x9e3779b97f4a7c15)
	}
	m[len(m)-1] = (m[len(m)-1] | 1<<(arith.WordBits-1)) >> (len(m)*arith.WordBits - bits)
	return m
}

func (setUp lineUp) time(contender int, m []Word, turn time.Duration, mem *Memory) (p pace) {
	var r Ring
	var x, z Element
	p.setUp = fastestLap(0, func() {
		mem.Reset()
		var members int
		r, members = setUp(contender, m, mem)
		xs := take[Rows](mem)[:members]
		for i := range xs {
			xs[i] = m[1:]
		}
		x, z = mem.Take(r.Len()), mem.Take(r.Len())
		r.Enter(x, xs...)
		r.Leave(x)
		copy(z, x)
	})
	p.step = fastestLap(turn, func() { r.Run(z, x, typicalSteps) }) / float64(len(typicalSteps))
	return p
}

// typicalSteps is the mix of a sliding window.
var typicalSteps = []Step{Square, Square, Square, Square, Square, MulBy(0)}

// fastestLap returns the nanoseconds for a call of work, from the best of at least two laps
// that take so long together. Noise only ever adds time, so the best lap is the truest. The
// first is left out: it warms up, and starts between two ticks of a coarse clock. If the clock
// stands still, as it does in some tests, it returns infinity.
func fastestLap(total time.Duration, work func()) float64 {
	const lapTime, mostCalls = 10 * time.Microsecond, 1 << 13
	best, start := math.Inf(1), time.Now()
	for lap, last := 0, time.Duration(0); lap < 2 || last < total; lap++ {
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
