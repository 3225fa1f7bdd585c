// Package secret is modular arithmetic whose time, branches and addresses depend
// on lengths alone: not on an operand, and not on the modulus.
//
// A number is a slice of words, lowest first, whose length is public and whose
// top words may be zero. An element is a number for each of several moduli, in
// the form of a [ring.Secret].
package secret

import (
	"context"
	"crypto/subtle"
	"slices"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/dispatch"
)

// A Word is one word of a number.
type Word = arith.Word

// An Element is a residue for each modulus of a [Workspace]. It need not be fully
// reduced, so elements must not be compared.
type Element = ring.Element

// Moduli is one, two or eight odd moduli of one length, which are worked under
// side by side. It is immutable, and safe for concurrent use.
type Moduli struct {
	values   [][]Word
	prepared *dispatch.Reusable[ring.Secret] // nil if they are for just one Workspace
	plain    plainProduct
}

// NewModuli prepares a copy of the values, which must be odd. There may be eight
// only if [dispatch.SecretLanesPay] has said so.
func NewModuli(values ...[]Word) *Moduli {
	arena := new(ring.Memory)
	m := copyValues(values, arena)
	defer cpu.AvoidMCDT().Restore()
	subtle.WithDataIndependentTiming(func() { m.prepared = dispatch.PrepareSecretForReuse(m.values, nil, arena) })
	return m
}

// NewSquare prepares the one modulus root², for an odd root.
func (w *Workspace) NewSquare(root []Word) *Moduli {
	arena := new(ring.Memory)
	m := copyValues([][]Word{w.Times(root, root)}, arena)
	m.prepared = dispatch.PrepareSecretForReuse(m.values, arena.Number(root, len(root)), arena)
	return m
}

func copyValues(values [][]Word, arena *ring.Memory) *Moduli {
	m := &Moduli{values: make([][]Word, len(values))}
	for i, value := range values {
		m.values[i] = arena.Number(value, len(value))
	}
	return m
}

// Words returns the length of each modulus.
func (m *Moduli) Words() int { return len(m.values[0]) }

// Value returns one of the moduli, which the caller must not change.
func (m *Moduli) Value(lane int) []Word { return m.values[lane] }

// A Workspace is the memory of one computation, and the moduli that it is under.
// All that it hands out is wiped when [Do] returns.
type Workspace struct {
	*Moduli
	form ring.Modulus[ring.Secret]
	ring ring.Secret
	mem  ring.Memory

	numbers ring.Rows // for Enter, since a list passed to an interface's method would be allocated

	poll     func() error // of the context that is watched, or nil
	progress func(done, total uint64)
}

var workspaces = sync.Pool{New: func() any { return new(Workspace) }}

// Do calls work with a Workspace that has no moduli yet, in the processor's mode
// for data-independent timing where it has one.
func Do(work func(w *Workspace)) {
	w := workspaces.Get().(*Workspace)
	defer func() {
		w.mem.Wipe()
		w.Moduli, w.form, w.ring, w.poll, w.progress = nil, nil, nil, nil, nil
		workspaces.Put(w)
	}()
	defer cpu.AvoidMCDT().Restore()
	subtle.WithDataIndependentTiming(func() { work(w) })
}

// Do calls work with a Workspace under m, for about the given products.
func (m *Moduli) Do(products int, work func(w *Workspace)) {
	Do(func(w *Workspace) {
		w.Use(m, products)
		work(w)
	})
}

// Use puts w under m, in the form that suits about the given products. That number is
// public. Elements from before mean nothing now.
func (w *Workspace) Use(m *Moduli, products int) { w.use(m, m.prepared.For(products)) }

// UseValue is Use for a modulus that is needed only as long as w, and is wiped with it.
func (w *Workspace) UseValue(products int, value []Word) { w.useValue(&w.mem, products, value) }

func (w *Workspace) useValue(arena *ring.Memory, products int, value []Word) {
	m := copyValues([][]Word{value}, arena)
	w.use(m, dispatch.PrepareSecret(m.values[0], products, arena))
}

// UseValues is UseValue for moduli side by side.
func (w *Workspace) UseValues(products int, values ...[]Word) {
	m := copyValues(values, &w.mem)
	w.use(m, dispatch.PrepareSecrets(m.values, products, &w.mem))
}

// UseSquare is UseValue for the modulus root².
func (w *Workspace) UseSquare(products int, root []Word) {
	w.useSquare(&w.mem, products, w.Times(root, root), root)
}

func (w *Workspace) useSquare(arena *ring.Memory, products int, square, root []Word) {
	m := copyValues([][]Word{square}, arena)
	w.use(m, dispatch.PrepareSecretSquare(m.values[0], arena.Number(root, len(root)), products, arena))
}

func (w *Workspace) use(m *Moduli, form ring.Modulus[ring.Secret]) {
	w.Moduli, w.form, w.ring = m, form, form.Ring(&w.mem)
}

// Ring returns the arithmetic under w's moduli.
func (w *Workspace) Ring() ring.Secret { return w.ring }

// Watch makes powers report their progress, if that is not nil, and stop soon
// after ctx is done. Their values then mean nothing, so the caller must check ctx.
func (w *Workspace) Watch(ctx context.Context, progress func(done, total uint64)) {
	if w.poll, w.progress = nil, progress; ctx.Done() != nil {
		w.poll = func() error { return cores.Poll(ctx) }
	}
}

// Stopped reports progress, and whether the context is done.
func (w *Workspace) Stopped(done, total int) bool {
	if w.progress != nil {
		w.progress(uint64(done), uint64(total))
	}
	return w.cancelled()
}

func (w *Workspace) cancelled() bool { return w.poll != nil && w.poll() != nil }

// Number returns x mod B^n as n new words, for the word base B.
func (w *Workspace) Number(x []Word, n int) []Word { return w.mem.Number(x, n) }

// Copy returns a copy of x.
func (w *Workspace) Copy(x Element) Element { return w.Number(x, len(x)) }

// One returns an element that holds 1.
func (w *Workspace) One() Element {
	z := w.mem.Take(w.ring.Len())
	w.ring.One(z)
	return z
}

// Mul sets z = x·y. z may be either.
func (w *Workspace) Mul(z, x, y Element) { w.ring.Mul(z, x, y) }

// Enter returns the element of a number, of any length, for each modulus.
func (w *Workspace) Enter(xs ...[]Word) Element {
	z, numbers := w.mem.Take(w.ring.Len()), w.numbers[:len(xs)]
	copy(numbers, xs)
	w.ring.Enter(z, numbers...)
	clear(numbers)
	return z
}

// Residue is Leave for the first modulus alone.
func (w *Workspace) Residue(x Element) []Word { return w.Number(w.ring.Leave(x)[0], w.Words()) }

// Leave returns the numbers that x stands for, each below its modulus and as long.
func (w *Workspace) Leave(x Element) [][]Word {
	zs := slices.Clone(w.ring.Leave(x))
	for lane, z := range zs {
		zs[lane] = w.Number(z, len(z))
	}
	return zs
}
