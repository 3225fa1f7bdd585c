package poly

import "context"

// A worker holds the scratch space of one computation in a Modulus. Its residues are in a
// form of its own. A destination z is nil, or a residue whose memory may be reused, even an operand.
type worker interface {
	// enter returns the residue of any g, in new memory.
	enter(g []uint64) []uint64
	// monomial returns the residue of x^k, for k < d or k = 0.
	monomial(k int) []uint64
	// leave returns the coefficients of x, as a Modulus gives them. It may use the memory of x.
	leave(x []uint64) []uint64
	// mul returns x·y.
	mul(z, x, y []uint64) []uint64
	// square returns z², times the polynomial x if shift is 1.
	square(z []uint64, shift int) []uint64
	// invert returns 1/x, or ErrNoInverse. It may use the memory of x.
	invert(ctx context.Context, x []uint64) ([]uint64, error)
	// isCheap reports whether a product by x costs so little that windows would lose.
	isCheap(x []uint64) bool
}

func (m *Modulus) newWorker() worker {
	switch {
	case m.isBinary():
		return newBitWorker(m)
	case m.degree == 2 && !m.isSeries:
		return m.newQuadraticWorker()
	}
	return &wordWorker{m: m}
}

// borrow returns a worker for one product. At a low degree a new one would cost more than that, so a Modulus keeps one.
func (m *Modulus) borrow() *worker {
	if w := m.idle.Swap(nil); w != nil {
		return w
	}
	w := m.newWorker()
	return &w
}

func (m *Modulus) giveBack(w *worker) {
	if m.degree <= 1024 {
		m.idle.Store(w)
	}
}
