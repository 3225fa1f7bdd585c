package poly

import (
	"context"

	"github.com/binpow/binpow/internal/gf2"
)

// A bitWorker is the worker mod 2. Its residues are those of package gf2.
type bitWorker struct {
	gf2.Worker
	m *Modulus
}

func newBitWorker(m *Modulus) *bitWorker {
	f := m.bits
	if f == nil { // A series takes no memory until there is work, which has asked for it.
		f = gf2.NewModulus(gf2.Monomial(m.degree))
	}
	return &bitWorker{f.NewWorker(), m}
}

func (w *bitWorker) enter(g []uint64) []uint64 { return w.Enter(gf2.Pack(g)) }
func (w *bitWorker) monomial(k int) []uint64   { return w.Enter(gf2.Monomial(k)) }
func (w *bitWorker) leave(x []uint64) []uint64 { return gf2.Unpack(w.Leave(x), w.m.degree) }
func (w *bitWorker) isCheap([]uint64) bool     { return w.Words() <= 2 }

func (w *bitWorker) mul(z, x, y []uint64) []uint64 {
	if z == nil {
		z = make([]uint64, w.Words())
	}
	w.Mul(z, x, y)
	return z
}

func (w *bitWorker) square(z []uint64, shift int) []uint64 {
	if w.Mul(z, z, z); shift == 1 {
		w.MulX(z)
	}
	return z
}

func (w *bitWorker) invert(ctx context.Context, x []uint64) ([]uint64, error) {
	switch x = w.Leave(x); {
	case w.m.degree == 0: // Here 0 is 1.
		return w.Enter(nil), nil
	case !w.m.isSeries:
		z, err := euclid{bitRing{}, ctx}.inverse(x, w.m.monic)
		return w.Enter(z), err
	case len(x) == 0 || x[0]&1 == 0:
		return nil, ErrNoInverse
	}
	return w.Enter(gf2.SeriesInverse(x, w.m.degree)), nil
}

// A bitRing is the polynomials mod 2, packed, as a domain.
type bitRing struct{}

func (bitRing) length(x []uint64) int                  { return gf2.Len(x) }
func (bitRing) high(x []uint64, k int) []uint64        { return gf2.Rsh(x, k) }
func (bitRing) difference(x, y []uint64) []uint64      { return gf2.Add(x, y) }
func (bitRing) product(x, y []uint64) []uint64         { return gf2.Mul(x, y) }
func (bitRing) divide(a, b []uint64) ([]uint64, error) { return gf2.Quo(a, b), nil }
func (bitRing) halfThreshold() int                     { return 1 << 14 }

func (bitRing) apply(t transition, pairs []pair) {
	for i, p := range pairs {
		for row := range p {
			pairs[i][row] = gf2.Combine(pair{t[0][row], t[1][row]}, p)
		}
	}
}

func (bitRing) steps(goal int, pairs []pair) error {
	gf2.Euclid(goal, pairs)
	return nil
}
