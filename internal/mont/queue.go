package mont

import (
	"slices"

	"github.com/binpow/binpow/internal/arith"
)

// minFull is the fewest products that are faster in Lanes than one at a time.
const minFull = 5

// A Queue takes products under one modulus, and runs independent ones eight at
// a time where the kernel allows. The results are as if each had run at once,
// but they may not be read, except by the Queue, until Flush.
//
// Two operands must be the same slice or not overlap.
type Queue struct {
	m     Multiplier
	ring  *Ring // m, if its elements are rows for Lanes
	arena *arith.Arena

	lanes Lanes
	a, b  []Word // elements of lanes; nil until they are first needed

	z, x, y Rows
	written [LaneCount]*Word // the first word of each z
	pending int
}

// A laneSharer is a kernel whose elements can be the rows of Lanes with the
// same R. Its constants start with m, and then -1/m.
type laneSharer interface{ sharesLanes() }

// Init points q at m. q is valid until arena is reset.
func (q *Queue) Init(m Multiplier, arena *arith.Arena) {
	*q = Queue{m: m, arena: arena}
	if r, ok := m.(*Ring); ok && r.size <= maxLaneLimbs {
		if _, ok := r.kernel.(laneSharer); ok {
			q.ring = r
		}
	}
}

// Width returns how many independent products in a row make full use of q.
func (q *Queue) Width() int {
	if q.ring == nil {
		return 1
	}
	return LaneCount
}

// Mul sets z to the product of x and y. Any of them may be the same.
func (q *Queue) Mul(z, x, y []Word) {
	if q.ring == nil {
		q.now(z, x, y)
		return
	}
	for _, w := range q.written[:q.pending] {
		if w == &z[0] || w == &x[0] || w == &y[0] {
			q.Flush()
			break
		}
	}
	i := q.pending
	q.z[i], q.x[i], q.y[i], q.written[i] = z, x, y, &z[0]
	if q.pending++; q.pending == LaneCount {
		q.Flush()
	}
}

// Copy sets z = x.
func (q *Queue) Copy(z, x []Word) {
	for i, w := range q.written[:q.pending] {
		if w == &z[0] || w == &x[0] || &q.x[i][0] == &z[0] || &q.y[i][0] == &z[0] {
			q.Flush()
			break
		}
	}
	copy(z, x)
}

// Flush runs the products that are waiting.
func (q *Queue) Flush() {
	n := q.pending
	q.pending = 0
	if n < minFull {
		for i := range n {
			q.now(q.z[i], q.x[i], q.y[i])
		}
		return
	}
	if q.a == nil {
		q.startLanes()
	}
	for i := n; i < LaneCount; i++ {
		q.z[i], q.x[i], q.y[i] = q.z[0], q.x[0], q.y[0]
	}
	q.lanes.Gather(q.a, &q.x)
	if slices.EqualFunc(q.x[:], q.y[:], same) {
		q.lanes.Sqr(q.a, q.a)
	} else {
		q.lanes.Gather(q.b, &q.y)
		q.lanes.Mul(q.a, q.a, q.b)
	}
	q.lanes.Scatter(&q.z, q.a)
}

func same(x, y []Word) bool { return &x[0] == &y[0] }

func (q *Queue) now(z, x, y []Word) {
	if same(x, y) {
		q.m.Sqr(z, x)
	} else {
		q.m.Mul(z, x, y)
	}
}

func (q *Queue) startLanes() {
	l, n := &q.lanes, q.ring.size
	l.reserve(n, q.arena)
	var moduli Rows
	for lane := range moduli {
		moduli[lane], l.constants[lane] = q.ring.constants[:n], q.ring.constants[n]
	}
	l.Gather(l.constants[LaneCount:], &moduli)
	q.a, q.b = q.arena.Take(l.Len()), q.arena.Take(l.Len())
}
