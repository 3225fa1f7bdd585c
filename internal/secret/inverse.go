package secret

import (
	"github.com/binpow/binpow/internal/arith"
)

// Bernstein and Yang, "Fast constant-time gcd computation and modular inversion", 2019.

// A signed is an integer in limbs of 30 bits, lowest first. The top limb has the
// sign, and the others are not negative. A sum of three products of limbs fits in 63 bits.
type signed []int64

const (
	signedBits = 30
	signedMask = 1<<signedBits - 1
	firstDelta = 1 // for which the theorem on the number of steps holds
)

// A transition is 30 division steps. It takes f and g to (u·f + v·g)/2^30 and
// (q·f + r·g)/2^30. Neither |u| + |v| nor |q| + |r| is above 2^30.
type transition struct{ u, v, q, r int64 }

// Inverse returns 1/x mod an odd modulus, and whether that exists. x must be
// below the modulus and as long. The result is longer, and is not reduced.
func (w *Workspace) Inverse(x, modulus []Word) ([]Word, arith.Mask) { return w.gcd(x, modulus, true) }

// Coprime tells whether [Workspace.Inverse] would find one.
func (w *Workspace) Coprime(x, modulus []Word) arith.Mask {
	_, coprime := w.gcd(x, modulus, false)
	return coprime
}

// InverseAny returns 1/x mod any m ≠ 0, reduced and as long as m, and whether that exists.
//
// If m is even, x must be odd, and they swap places. With u = 1/m mod x, the inverse is then
// (1 - m·u)/x. That is 1 if u is 0, and otherwise between -m and 0.
func (w *Workspace) InverseAny(x, m []Word) ([]Word, arith.Mask) {
	n, even := len(m), arith.MaskOf(^m[0]&1)
	other, odd := w.Remainder(x, m), w.Number(m, n)
	even.Swap(other, odd)
	anyOdd := arith.MaskOf(odd[0] & 1)
	odd[0] |= 1
	u, exists := w.Inverse(w.Remainder(other, odd), odd)
	u = w.Remainder(u, odd)

	// The division is exact, so it is a product by 1/x mod B^n.
	reciprocal, dividend := w.Number(nil, n), w.Number([]Word{1}, n)
	arith.InverseLowSecret(reciprocal, odd, w.Number(nil, arith.ScratchLen(n)))
	arith.Sub(dividend, dividend, w.Times(m, u))
	z, raised := w.Times(dividend, reciprocal)[:n], w.Number(nil, n)
	arith.Add(raised, z, m)
	(^arith.ZeroMask(u...)).Assign(z, raised)
	even.Assign(u, z)
	return u, exists & anyOdd
}

// inverseShape returns the transitions that take g to 0 and f to ±gcd(m, x), by the paper's
// theorem 11.2, and the limbs that hold every number on the way.
func inverseShape(bits int) (rounds, limbs int) {
	return int((49*int64(bits)+80)/17/signedBits) + 1, bits/signedBits + 3
}

// gcd is Inverse. Without invert it spares half of the work, and the number means nothing.
func (w *Workspace) gcd(x, modulus []Word, invert bool) ([]Word, arith.Mask) {
	rounds, limbs := inverseShape(len(modulus) * arith.WordBits)
	store := make(signed, 5*limbs)
	defer clear(store)
	m, f, g, d, e := store[:limbs], store[limbs:][:limbs], store[2*limbs:][:limbs], store[3*limbs:][:limbs], store[4*limbs:]
	for i := range limbs {
		m[i] = int64(arith.WordAt(modulus, i*signedBits) & signedMask)
		g[i] = int64(arith.WordAt(x, i*signedBits) & signedMask)
	}
	copy(f, m)
	e[0] = 1

	// f ≡ d·x and g ≡ e·x (mod m). They start at 0 and 1, and a round adds less than m to their sizes.
	delta, negInverse := int64(firstDelta), -int64(arith.Inverse64(uint64(m[0])))
	for range rounds {
		var t transition
		delta, t = divisionSteps(delta, f[0], g[0])
		if t.apply(f, g, m, 0); invert {
			t.apply(d, e, m, negInverse)
		}
	}

	// Take the sign of f off both, and add enough of m to make d positive.
	sign := f[limbs-1]>>63 | 1
	var fCarry, dCarry, difference int64
	z := w.Number(nil, arith.Words(limbs*signedBits)+1)
	fCarry = -1
	for i := range limbs {
		fCarry += sign * f[i]
		dCarry += sign*d[i] + int64(rounds)*m[i]
		difference |= fCarry & signedMask
		at, shift := i*signedBits/arith.WordBits, i*signedBits%arith.WordBits
		limb := Word(dCarry & signedMask)
		z[at] |= limb << shift
		z[at+1] |= limb >> 1 >> (arith.WordBits - 1 - shift)
		fCarry, dCarry = fCarry>>signedBits, dCarry>>signedBits
	}
	return z, arith.ZeroMask(Word(difference))
}

// divisionSteps finds the next transition from the lowest limbs of f, which is
// odd, and g. A step takes (delta, f, g) to (1 - delta, g, (g - f)/2) if delta > 0
// and g is odd, and otherwise to (1 + delta, f, (g + (g mod 2)·f)/2).
func divisionSteps(delta, f, g int64) (int64, transition) {
	u, v, q, r := int64(1), int64(0), int64(0), int64(1)
	for range signedBits {
		odd := -(g & 1)
		swap := odd & (-delta >> 63)
		g += ((f ^ swap) - swap) & odd
		q += ((u ^ swap) - swap) & odd
		r += ((v ^ swap) - swap) & odd
		f, u, v = f+g&swap, u+q&swap, v+r&swap
		delta = (delta ^ swap) - swap + 1
		g, u, v = g>>1, u<<1, v<<1
	}
	return delta, transition{u, v, q, r}
}

// apply takes x and y through t. To make the divisions exact it adds multiples
// of m, given -1/m mod 2^30. With 0 for that, they must be exact already.
func (t transition) apply(x, y, m signed, negInverse int64) {
	y, m = y[:len(x)], m[:len(x)]
	a, b := t.u*x[0]+t.v*y[0], t.q*x[0]+t.r*y[0]
	j, k := a*negInverse&signedMask, b*negInverse&signedMask
	a, b = (a+j*m[0])>>signedBits, (b+k*m[0])>>signedBits
	for i := 1; i < len(x); i++ {
		a += t.u*x[i] + t.v*y[i] + j*m[i]
		b += t.q*x[i] + t.r*y[i] + k*m[i]
		x[i-1], y[i-1] = a&signedMask, b&signedMask
		a, b = a>>signedBits, b>>signedBits
	}
	x[len(x)-1], y[len(x)-1] = a, b
}
