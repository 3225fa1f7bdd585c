package secret

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/arith/divsteps"
	"github.com/binpow/binpow/internal/ring"
)

// Inverse returns 1/x mod an odd m, reduced and as long as m, and whether that exists. x may have
// any length. Unless the top word of m is known not to be zero, x must be below m or one word.
func (w *Workspace) Inverse(x, m []Word) ([]Word, arith.Mask) {
	g, dropped := w.scaledBelow(x, m)
	transitions, negative, coprime := w.gcd(g, m)

	// The steps end with v·g ≡ ±2^steps, and x is g·B^dropped for the word base B. So with padding
	// that makes the steps whole words, 1/x is ±v·2^padding over a power of B.
	n, steps := len(m), transitions.rounds()*divsteps.PerTransition
	words := arith.Words(steps)
	t := w.mem.Take(words + dropped + n + 1)
	w.cofactor(t, transitions, words*arith.WordBits-steps, negative)

	// |t| is below B^(words + dropped), so the quotient is from 0 to m.
	arith.DivideByWords(t, m)
	z := t[words+dropped:][:n:n]
	arith.ReduceOnce(z, 0, m, g)
	return z, coprime
}

// Coprime tells whether [Workspace.Inverse] would find one.
func (w *Workspace) Coprime(x, m []Word) arith.Mask {
	g, _ := w.scaledBelow(x, m)
	_, _, coprime := w.gcd(g, m)
	return coprime
}

// scaledBelow returns x/B^k mod m, and k, for the operands of Inverse. That is far cheaper than
// x mod m. Since k leaves x/B^k at most m, and a multiple of m adds less than m, one subtraction is enough.
func (w *Workspace) scaledBelow(x, m []Word) (z []Word, k int) {
	n := len(m)
	k = max(len(x)-n, 0) + 1
	t := w.Number(x, k+n+1)
	arith.DivideByWords(t, m)
	z = t[k:][:n]
	arith.ReduceOnce(z, t[k+n], m, w.mem.Take(n))
	return z, k
}

// InverseAny is Inverse for any m ≠ 0, and hides whether that is even. If it is, x must be odd,
// and they swap places.
func (w *Workspace) InverseAny(x, m []Word) ([]Word, arith.Mask) {
	even := arith.MaskOf(^m[0] & 1)
	other, odd := w.Remainder(x, m), w.Number(m, len(m))
	even.Swap(other, odd)
	anyOdd := arith.MaskOf(odd[0] & 1)
	odd[0] |= 1
	u, exists := w.Inverse(w.Remainder(other, odd), odd)
	even.Assign(u, w.swapInverse(u, odd, m))
	return u, exists & anyOdd
}

// InverseOfResidue is Inverse for any m whose top word is not zero. It shows whether m is even.
func (w *Workspace) InverseOfResidue(x, m []Word) ([]Word, arith.Mask) {
	if m[0]&1 == 0 {
		return w.InverseAny(x, m)
	}
	return w.Inverse(x, m)
}

// InverseOfNumber is InverseOfResidue for an x that is one word, or whose top word is not zero.
// Where x and m swap places, the steps are only as many as x needs.
func (w *Workspace) InverseOfNumber(x, m []Word) ([]Word, arith.Mask) {
	switch {
	case m[0]&1 == 0 && len(x) <= len(m): // so x must be odd
		odd := w.Number(x, len(x))
		odd[0] |= 1
		u, exists := w.Inverse(m, odd)
		return w.swapInverse(u, odd, m), exists & arith.MaskOf(x[0]&1)
	case 3*len(x) <= len(m):
		x = w.Number(x, len(x))
		isZero := arith.ZeroMask(x...)
		x[0] |= Word(isZero) & 1
		u, exists := w.InverseAny(m, x)
		return w.swapInverse(u, x, m), exists &^ isZero
	}
	return w.InverseOfResidue(x, m)
}

// swapInverse returns 1/x mod m from u = 1/m mod x, for x > 0 and m > 1. Since m·u = 1 + q·x, that is m - q.
// But for x = 1, u is 0. The division is exact, once x and m·u - 1 have both lost the twos of x.
func (w *Workspace) swapInverse(u, x, m []Word) []Word {
	t, odd, twos := w.Times(m, u), w.Number(x, len(x)), arith.TrailingZerosSecret(x)
	arith.Sub(t, t, w.Number(ring.PlainOne, len(t)))
	arith.ShiftRightSecret(t, twos)
	arith.ShiftRightSecret(odd, twos)
	z := t[:len(m):len(m)]
	arith.DivideExactSecret(z, odd)
	arith.Sub(z, m, z)
	arith.ZeroMask(u...).Assign(z, w.Number(ring.PlainOne, len(m)))
	return z
}
