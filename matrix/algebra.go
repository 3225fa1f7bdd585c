package matrix

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/footprint"
)

// A shape is that of a product: rows × depth by depth × columns.
type shape struct{ rows, depth, columns int }

func (s shape) terms() float64 { return float64(s.rows) * float64(s.depth) * float64(s.columns) }

// A semiring is a kind of entry. A block is entries by rows, end to end.
type semiring[T any] interface {
	// constant returns a new one, or a new zero.
	constant(one bool) T
	// zeros returns a new block of n zeros.
	zeros(n int) []T
	// isNormal reports whether x is its own normal form.
	isNormal(x []T) bool
	// assign sets z to the normal form of x, sharing no memory with it.
	assign(z, x []T)
	// mul sets the block z, which is neither x nor y, to x·y. It may stop early if
	// the context is done.
	mul(w *worker, z, x, y []T, s shape)
	// cost returns about the nanoseconds that mul takes.
	cost(s shape) float64
	// bytes returns the memory of a short entry in a block, and the scratch space that mul takes for each entry of an operand.
	bytes() (entry, scratch float64)
}

// A worker is what the products of one computation share.
type worker struct {
	ctx     context.Context
	scratch []uint64
	basis   *basis
	full    atomic.Pointer[error] // the refusal that stopped a product whose entries grew
}

// keep accounts for an entry that has been computed, since no cheap bound on those of a sparse product is close.
func (w *worker) keep(z *big.Int) {
	if err := footprint.Reserve(w.ctx, float64(cap(z.Bits())*bits.UintSize/8)); err != nil {
		w.fail(err)
	}
}

// hasRoom reports whether there is memory for scratch of the given doubles, and for a result of half their size.
func (w *worker) hasRoom(doubles float64) bool {
	return doubles <= 1<<16 || footprint.Reserve(w.ctx, 1.5*12*doubles) == nil
}

func (w *worker) fail(err error) { w.full.Store(&err) }

// poll returns the reason to stop, if there is one.
func (w *worker) poll() error {
	if err := w.full.Load(); err != nil {
		return *err
	}
	return cores.Poll(w.ctx)
}

// words returns n words of any content, until the next call.
func (w *worker) words(n int) []uint64 {
	if cap(w.scratch) < n {
		w.scratch = make([]uint64, n)
	}
	return w.scratch[:n]
}

// shareCost is the least work, in nanoseconds, that is worth waking another core for.
const shareCost = 100_000

// each calls do for every i below n, on as many cores as their cost in all repays.
func (w *worker) each(n int, cost float64, do func(i int)) {
	if cost < 2*shareCost {
		for i := 0; i < n && w.full.Load() == nil; i++ {
			do(i)
		}
		return
	}
	cores.Share(w.ctx, n, int(min(cost/shareCost, float64(n))), func(next func() (int, bool)) {
		for i, ok := next(); ok && w.full.Load() == nil; i, ok = next() {
			do(i)
		}
	})
}

// An Algebra is the square matrices of one size over one kind of entry. It is a
// [binpow.Monoid] and a [binpow.Inverter], though its own Pow is faster than the
// generic one. It is immutable, and safe for concurrent use.
//
// The methods of an Algebra that did not come from this package panic, and so do
// its constructors if the size is negative.
type Algebra[T any] struct {
	size    int
	entries semiring[T]
}

func newAlgebra[T any](size int, entries semiring[T]) *Algebra[T] {
	if size < 0 {
		panic("matrix: negative size")
	}
	return &Algebra[T]{size, entries}
}

func (a *Algebra[T]) square() shape { return shape{a.size, a.size, a.size} }

// reserve asks for the memory of the given number of square blocks, and for products whose operands fill the given number.
func (a *Algebra[T]) reserve(ctx context.Context, blocks, operands int) error {
	entry, scratch := a.entries.bytes()
	return footprint.Reserve(ctx, 1.5*float64(a.size*a.size)*(float64(blocks)*entry+float64(operands)*scratch))
}

func (a *Algebra[T]) zeros(n int) []T { return a.entries.zeros(n) }

func (a *Algebra[T]) clone(x []T) []T {
	z := a.zeros(len(x))
	a.entries.assign(z, x)
	return z
}

func (a *Algebra[T]) view(block []T) Matrix[T] { return Matrix[T]{a.size, a.size, block} }

// block returns the normal form of x. That may be x itself, so it is only to be read.
func (a *Algebra[T]) block(x Matrix[T]) ([]T, error) {
	n := a.size
	if x.size != n {
		return nil, fmt.Errorf("%w: the matrix has %d rows, and the algebra %d", ErrShape, x.size, n)
	}
	if x.stride == n && a.entries.isNormal(x.data[:n*n]) {
		return x.data[:n*n], nil
	}
	z := a.zeros(n * n)
	for i := range n {
		a.entries.assign(z[i*n:][:n], x.Row(i))
	}
	return z, nil
}

// One returns a new identity matrix.
func (a *Algebra[T]) One() Matrix[T] {
	z := a.zeros(a.size * a.size)
	for i := range a.size {
		z[i*a.size+i] = a.entries.constant(true)
	}
	return a.view(z)
}

// Mul returns x·y. It panics if either is not of the algebra's size.
func (a *Algebra[T]) Mul(x, y Matrix[T]) Matrix[T] {
	var blocks [2][]T
	for i, operand := range []Matrix[T]{x, y} {
		var err error
		if blocks[i], err = a.block(operand); err != nil {
			panic(err)
		}
	}
	z := a.zeros(a.size * a.size)
	a.entries.mul(&worker{ctx: context.Background()}, z, blocks[0], blocks[1], a.square())
	return a.view(z)
}

// Inverse returns the inverse of x, or [ErrNoInverse] if it has none with the algebra's
// entries. A modulus need not be prime. In [Exact] the determinant must be ±1, and
// [Rational] takes any but 0. In [Float64] a singular matrix may round to one that is
// not. Truth values and weights are never inverted.
func (a *Algebra[T]) Inverse(x Matrix[T]) (Matrix[T], error) {
	z, err := a.block(x)
	if err == nil {
		z, err = a.invert(context.Background(), z)
	}
	if err != nil {
		return Matrix[T]{}, err
	}
	return a.view(z), nil
}
