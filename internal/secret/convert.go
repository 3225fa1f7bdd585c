package secret

import "github.com/binpow/binpow/internal/arith"

// Enter returns the element of a number for each modulus. The numbers may have
// any lengths. A long one goes in by Horner's rule, as many words at a time as
// the moduli have.
func (w *Workspace) Enter(xs ...[]Word) Element {
	n, longest := w.Words(), 1
	for _, x := range xs {
		longest = max(longest, len(x))
	}
	enter := func(z Element, xs [][]Word, from int) {
		for member, x := range xs {
			w.team.Pack(z, member, x[min(from, len(x)):min(from+n, len(x))])
		}
		w.Mul(z, z, w.rr)
	}
	z, top := w.Element(), (longest-1)/n*n
	enter(z, xs, top)
	if top == 0 {
		return z
	}

	piece, unit, sums, addends, spare := w.Element(), w.unit(), w.numbers(), w.numbers(), w.Number(nil, n)
	for from := top - n; from >= 0; from -= n {
		w.Mul(z, z, w.shift)
		w.leave(sums, z, unit)
		enter(piece, xs, from)
		w.leave(addends, piece, unit)
		for member, m := range w.values {
			addMod(sums[member], addends[member], m, spare)
		}
		enter(z, sums, 0)
	}
	return z
}

// Leave returns the numbers that x stands for, each below its modulus and as long.
func (w *Workspace) Leave(x Element) [][]Word { return w.NewReader().Read(x) }

// Reduced returns the one element for x's residue that is below the modulus.
// w must have one modulus.
func (w *Workspace) Reduced(x Element) Element {
	z := w.Element()
	w.Mul(z, x, w.rr)
	w.team.Pack(z, 0, w.Leave(z)[0])
	return z
}

// A Reader leaves elements again and again in the same memory.
type Reader struct {
	w          *Workspace
	copy, unit Element
	numbers    [][]Word
}

// NewReader returns a Reader for w's present moduli.
func (w *Workspace) NewReader() Reader { return Reader{w, w.Element(), w.unit(), w.numbers()} }

// Read is Leave, but its result is valid only until the next call.
func (r Reader) Read(x Element) [][]Word {
	copy(r.copy, x)
	r.w.leave(r.numbers, r.copy, r.unit)
	return r.numbers
}

// leave destroys x.
func (w *Workspace) leave(zs [][]Word, x, unit Element) {
	w.Mul(x, x, unit)
	for member, z := range zs {
		w.team.Unpack(z, x, member)
		keep := ^Word(arith.EqualMask(z, w.values[member]))
		for i := range z {
			z[i] &= keep
		}
	}
}

// unit returns a packed 1 for each modulus, which is the element of 1/R.
func (w *Workspace) unit() Element {
	z := w.Element()
	for member := range w.values {
		w.team.Pack(z, member, plainOne)
	}
	return z
}

var plainOne = []Word{1}

// numbers returns a zero for each modulus.
func (w *Workspace) numbers() [][]Word {
	zs := make([][]Word, len(w.values))
	for member := range zs {
		zs[member] = w.Number(nil, w.Words())
	}
	return zs
}
