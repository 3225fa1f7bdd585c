package gf2

// A Modulus is a polynomial f of degree d ≥ 0, made ready for remainders. It is immutable.
//
// A residue is any n words, where N = 64n ≥ d. Products are reduced only by f·x^(N-d) = x^N + t, so that
// they split between words. If x^2N divided by that is x^N + u, then h·x^N + l has the quotient
// q = h + (h·u div x^N) and the remainder l + (q·t mod x^N). This is Barrett's method, which is exact since
// nothing carries. If t is short or has few terms then as a rule so does u, and only their runs of words that are not
// zero are multiplied by. So trinomials and pentanomials take linear time.
type Modulus struct {
	n, shift         int      // shift is N - d
	tail, reciprocal constant // t and u
}

// A constant is a factor of n words, and the same as a sum of runs.
type constant struct {
	words []uint64
	runs  []run
}

// A run is the words of a constant from one index up to another.
type run struct{ from, to int }

// newConstant makes runs short unless Karatsuba's method would gain more, since only half of each product is wanted.
func newConstant(words []uint64) constant {
	c, count, longest := constant{words: words}, 0, min(karatsubaWords()-1, 8)
	for i, w := range words {
		switch last := len(c.runs) - 1; {
		case w == 0:
			continue
		case last >= 0 && c.runs[last].to == i && i-c.runs[last].from < longest:
			c.runs[last].to++
		default:
			c.runs = append(c.runs, run{i, i + 1})
		}
		if count++; count > 4*karatsubaWords() {
			return constant{words, []run{{0, len(trim(words))}}}
		}
	}
	return c
}

// NewModulus returns the Modulus for f ≠ 0.
func NewModulus(f []uint64) *Modulus {
	d := Len(f) - 1
	n := max(wordsFor(d), 1)
	if hasMulMod() {
		n = max(n, 2)
	}
	m := &Modulus{n: n, shift: 64*n - d}
	f = lsh(f, m.shift)
	m.tail = newConstant(f[:n])
	if m.reciprocal = m.tail; 2*Len(f[:n]) > 64*n+1 { // Otherwise (x^N + t)² is x^2N plus less than x^N.
		m.reciprocal = newConstant(reciprocal(f, 64*n)[:n])
	}
	return m
}

// A Worker computes with the residues of one Modulus, on one goroutine. A destination may be an operand.
type Worker struct {
	*Modulus
	wide, quotient []uint64 // 2n words each
	scratch        []uint64
}

// NewWorker returns a Worker for m.
func (m *Modulus) NewWorker() Worker {
	memory := make([]uint64, 4*m.n+scratchLen(m.n))
	return Worker{m, memory[:2*m.n], memory[2*m.n : 4*m.n], memory[4*m.n:]}
}

// Words returns the length of a residue.
func (m *Modulus) Words() int { return m.n }

// Enter returns a residue for x, of any length. It may use the memory of x.
func (w *Worker) Enter(x []uint64) []uint64 {
	n := w.n
	for len(x) > n {
		at := max(len(x)-2*n, 0)
		clear(w.wide[copy(w.wide, x[at:]):])
		x = x[:at+n]
		w.reduce(x[at:])
	}
	return append(x, make([]uint64, n-len(x))...)
}

// Leave returns the remainder of a residue by f, which may be in its memory.
// That of x·x^(N-d) by f·x^(N-d) is the same, shifted.
func (w *Worker) Leave(x []uint64) []uint64 {
	if Len(x) <= 64*w.n-w.shift {
		return trim(x)
	}
	return Rsh(w.Enter(lsh(x, w.shift)), w.shift)
}

// Mul sets z = x·y.
func (w *Worker) Mul(z, x, y []uint64) {
	switch {
	case w.n == 2 && hasMulMod():
		mulModCLMUL((*[2]uint64)(z), (*[2]uint64)(x), (*[2]uint64)(y), (*[2]uint64)(w.reciprocal.words), (*[2]uint64)(w.tail.words))
		return
	case &x[0] == &y[0]:
		spread(w.wide, x)
	default:
		clear(w.wide)
		addProduct(w.wide, trim(x), trim(y), w.scratch)
	}
	w.reduce(z)
}

// MulX multiplies z by the polynomial x.
func (w *Worker) MulX(z []uint64) {
	overflow, carry := -(z[w.n-1] >> 63), uint64(0)
	for i, t := range w.tail.words[:len(z)] {
		z[i], carry = z[i]<<1^carry^t&overflow, z[i]>>63
	}
}

// reduce sets z to a residue for w.wide, which it destroys.
func (w *Worker) reduce(z []uint64) {
	n := w.n
	h := trim(w.wide[n:])
	q := w.quotient[n:][:len(h)]
	copy(q, h)
	for _, r := range w.reciprocal.runs {
		if first := n - r.to; first < len(h) { // The words of h before it do not reach x^N.
			addProduct(w.quotient[first+r.from:], h[first:], w.reciprocal.words[r.from:r.to], w.scratch)
		}
	}
	for _, r := range w.tail.runs {
		addProduct(w.wide[r.from:], q[:min(len(q), n-r.from)], w.tail.words[r.from:r.to], w.scratch)
	}
	copy(z, w.wide[:n])
}
