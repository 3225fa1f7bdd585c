// Package secret is modular arithmetic whose time, branches and addresses depend
// on lengths alone: not on an operand, and not on the modulus.
//
// A number is a slice of words, lowest first, whose length is public and whose
// top words may be zero. An element is a number for each of several moduli, in
// the form of a [mont.Team].
package secret

import (
	"context"
	"crypto/subtle"
	"math/bits"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/mont"
)

// A Word is one word of a number.
type Word = arith.Word

// An Element is a residue for each modulus of a [Workspace]. It need not be fully
// reduced, so elements must not be compared.
type Element []Word

// Moduli is one, two or eight odd moduli of one length, which are worked under
// side by side. It is immutable, and safe for concurrent use.
type Moduli struct {
	values [][]Word
	team   mont.Team

	one   Element
	rr    Element // of R, which takes a packed number to its element
	shift Element // of B^n, for the word base B and the length n
}

// NewModuli prepares a copy of the values, which must be odd. There may be eight
// only if [HasLanes] says so.
func NewModuli(values ...[]Word) *Moduli {
	m := new(Moduli)
	Do(func(w *Workspace) { w.prepare(m, values, new(arith.Arena), mont.NewTeam) })
	return m
}

// HasLanes reports whether eight moduli of so many words can be worked under at once.
func HasLanes(words int) bool { return mont.LaneLimbs(words*arith.WordBits) > 0 }

// Words returns the length of each modulus.
func (m *Moduli) Words() int { return len(m.values[0]) }

// Value returns one of the moduli, which the caller must not change.
func (m *Moduli) Value(member int) []Word { return m.values[member] }

// A Workspace is the memory of one computation, and the moduli that it is under.
// All that it hands out is wiped when [Do] returns.
type Workspace struct {
	*Moduli
	team  mont.Team
	arena arith.Arena

	ctx      context.Context
	progress func(done, total uint64)
}

var workspaces = sync.Pool{New: func() any { return new(Workspace) }}

// Do calls work with a Workspace that has no moduli yet, in the processor's mode
// for data-independent timing where it has one.
func Do(work func(w *Workspace)) {
	w := workspaces.Get().(*Workspace)
	defer func() {
		w.arena.Wipe()
		*w = Workspace{arena: w.arena}
		workspaces.Put(w)
	}()
	subtle.WithDataIndependentTiming(func() { work(w) })
}

// Do calls work with a Workspace under m.
func (m *Moduli) Do(work func(w *Workspace)) {
	Do(func(w *Workspace) {
		w.Use(m)
		work(w)
	})
}

// Use puts w under m.
func (w *Workspace) Use(m *Moduli) { w.Moduli, w.team = m, m.team.Fork(&w.arena) }

// UseValues is Use for moduli that are needed only as long as w, and are wiped with it.
func (w *Workspace) UseValues(values ...[]Word) {
	w.prepare(new(Moduli), values, &w.arena, mont.NewTeam)
}

// UsePublic is UseValues for one modulus under which nothing is secret. Long
// products are then faster.
func (w *Workspace) UsePublic(value []Word) {
	w.prepare(new(Moduli), [][]Word{value}, &w.arena, func(values [][]Word, home *arith.Arena) mont.Team {
		return mont.NewPublicTeam(values[0], home)
	})
}

// Watch makes powers report their progress, if that is not nil, and stop soon
// after ctx is done. Their values then mean nothing, so the caller must check ctx.
func (w *Workspace) Watch(ctx context.Context, progress func(done, total uint64)) {
	w.ctx, w.progress = ctx, progress
}

// Number returns x mod B^n as n new words.
func (w *Workspace) Number(x []Word, n int) []Word {
	z := w.arena.Take(n)
	arith.Set(z, x)
	return z
}

// Element returns an element that holds zero.
func (w *Workspace) Element() Element { return w.Number(nil, w.team.Len()) }

// Copy returns a copy of x.
func (w *Workspace) Copy(x Element) Element { return w.Number(x, len(x)) }

// One returns an element that holds 1.
func (w *Workspace) One() Element { return w.Copy(w.one) }

// Mul sets z = x·y. z may be either.
func (w *Workspace) Mul(z, x, y Element) { w.team.Mul(z, x, y) }

// Sqr sets z = x². z may be x.
func (w *Workspace) Sqr(z, x Element) { w.team.Sqr(z, x) }

// Sub sets z = x - c, where c is from Reduced. z may be x. w must have one modulus.
func (w *Workspace) Sub(z, x, c Element) { w.team.(mont.Subtracter).Sub(z, x, c) }

// prepare sets m up in the memory of home, and puts w under it.
func (w *Workspace) prepare(m *Moduli, values [][]Word, home *arith.Arena, newTeam func([][]Word, *arith.Arena) mont.Team) {
	for _, value := range values {
		own := home.Take(len(value))
		copy(own, value)
		m.values = append(m.values, own)
	}
	m.team = newTeam(m.values, home)
	w.Use(m)
	size, rBits := w.team.Len(), w.team.RBits()
	m.one, m.rr, m.shift = home.Take(size), home.Take(size), home.Take(size)

	// The element of 2^k is 2^k·R. Doubling reaches the first two, and products the rest.
	two := w.Element()
	for member, value := range m.values {
		multiple := w.normalized(value)
		x, spare := w.Number(multiple, len(value)), w.Number(nil, len(value))
		arith.Negate(x)
		w.team.Pack(m.shift, member, x)
		for range rBits - len(value)*arith.WordBits {
			addMod(x, x, multiple, spare)
		}
		w.team.Pack(m.one, member, x)
		addMod(x, x, multiple, spare)
		w.team.Pack(two, member, x)
	}
	copy(m.rr, w.RaisePublic(two, uint64(rBits)))
	w.Mul(m.shift, m.shift, m.rr)
}

// normalized returns m times the power of two that sets its top bit, for m ≠ 0.
// B^n minus that is congruent to B^n, and is no larger than it.
func (w *Workspace) normalized(m []Word) []Word {
	n := len(m)
	z, shifted := w.Number(m, n), w.Number(nil, n)
	for step := 1 << (bits.Len(uint(n)) - 1); step > 0; step /= 2 {
		clear(shifted[:step])
		copy(shifted[step:], z)
		arith.ZeroMask(z[n-step:]...).Assign(z, shifted)
	}
	for step := arith.WordBits / 2; step > 0; step /= 2 {
		var out Word
		for i, word := range z {
			shifted[i], out = word<<step|out, word>>(arith.WordBits-step)
		}
		arith.ZeroMask(out).Assign(z, shifted)
	}
	return z
}
