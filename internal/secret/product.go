package secret

import (
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/ring/dispatch"
	"github.com/binpow/binpow/internal/ring/mont"
)

// A plainProduct multiplies numbers without a ring, whose conversions would cost more than the product.
// It is set up at its first use.
type plainProduct struct {
	once sync.Once
	k    mont.SecretMultiplier // nil if the ring is faster
	rr   []Word                // R² mod m, fully reduced, and as long as an element
}

func (p *plainProduct) setUp(w *Workspace, m []Word) {
	if p.k = dispatch.PrepareSecretProduct(m, new(ring.Memory)); p.k != nil {
		size := p.k.Shape().Size
		square := w.Number(nil, 2*size+1)
		square[2*size] = 1
		p.rr = make([]Word, size)
		copy(p.rr, w.Remainder(square, m))
	}
}

// MulBytes returns x·y mod the first of the moduli, for big-endian numbers of any length. It may put w under m.
func (w *Workspace) MulBytes(m *Moduli, x, y []byte) []Word {
	p, n := &m.plain, m.Words()
	p.once.Do(func() { p.setUp(w, m.Value(0)) })
	if p.k == nil || max(len(x), len(y)) > n*arith.WordBytes {
		w.Use(m, 1)
		z := w.Enter(w.FromBytes(x, 0))
		w.Mul(z, z, w.Enter(w.FromBytes(y, 0)))
		return w.Residue(z)
	}

	// x·y/R is below R. Its product with R² is below (R·m + R·m)/R, so one subtraction of m is enough.
	size := len(p.rr)
	store := w.mem.Take(2*size + p.k.Shape().ScratchLen)
	z, t, scratch := store[:size], store[size:2*size], store[2*size:]
	arith.FromBytes(z, x)
	arith.FromBytes(t, y)
	p.k.Multiply(z, z, t, scratch)
	p.k.Multiply(z, z, p.rr, scratch)
	arith.ReduceOnce(z[:n], arith.WordAt(z, n*arith.WordBits), m.Value(0), t[:n])
	return z[:n]
}
