package euclid

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
)

// Brent and Zimmermann, Modern Computer Arithmetic, sections 2.4.1 and 3.4.1.

// newtonThreshold is the length in words, of both a divisor and its quotient, from which a reciprocal
// beats math/big's division, whose time goes as the length to the power 1.6.
var newtonThreshold = 600

// QuoRem returns the quotient and the remainder that [big.Int.QuoRem] does.
func QuoRem(x, y *big.Int) (q, r *big.Int) {
	var w multiplier
	q, r = w.quoRem(new(big.Int).SetBits(x.Bits()), new(big.Int).SetBits(y.Bits()))
	if x.Sign() != y.Sign() {
		q.Neg(q)
	}
	if x.Sign() < 0 {
		r.Neg(r)
	}
	return q, r
}

// Quo sets x to the quotient of QuoRem.
func Quo(x, y *big.Int) {
	if len(y.Bits()) < newtonThreshold {
		x.Quo(x, y)
		return
	}
	q, _ := QuoRem(x, y)
	x.Set(q)
}

// quoRem divides x ≥ 0 by y > 0. The quotient comes in pieces of k words, from the top.
func (w *multiplier) quoRem(x, y *big.Int) (q, r *big.Int) {
	xs, n := x.Bits(), len(y.Bits())
	length := len(xs) - n + 1
	if min(n, length) < newtonThreshold {
		return new(big.Int).QuoRem(x, y, new(big.Int))
	}
	pieces := max(2, (length+n-1)/n)
	k := (length + pieces - 1) / pieces
	precision := (k+1)*arith.WordBits + guardBits
	inverse := w.reciprocal(y, precision)

	quotient, r := make([]big.Word, length), new(big.Int).SetBits(xs[length:])
	for top := length; top > 0; top -= k {
		at := max(top-k, 0)
		r = new(big.Int).SetBits(append(xs[at:top:top], r.Bits()...))

		// The estimate is within 3 of r/y, so math/big finishes in linear time.
		piece := w.mul(new(big.Int).Rsh(r, uint(y.BitLen())), inverse)
		piece.Rsh(piece, uint(precision))
		excess, rest := new(big.Int).DivMod(new(big.Int).Sub(r, w.mul(piece, y)), y, new(big.Int))
		copy(quotient[at:], piece.Add(piece, excess).Bits())
		r = rest
	}
	return new(big.Int).SetBits(quotient), r
}

// guardBits keeps the error of a step of Newton's method from growing in the next.
const guardBits = 8

// reciprocal returns 2^(precision + y.BitLen())/y to within a few units.
func (w *multiplier) reciprocal(y *big.Int, precision int) *big.Int {
	y = new(big.Int).Rsh(y, uint(max(y.BitLen()-precision-guardBits, 0)))
	if precision < newtonThreshold*arith.WordBits/2 {
		z := new(big.Int).Lsh(big.NewInt(1), uint(precision+y.BitLen()))
		return z.Quo(z, y)
	}

	// If z is 1/y with the relative error e, then z·(1 + e) has the error e².
	half := precision/2 + guardBits
	z := w.reciprocal(y, half)
	e := new(big.Int).Lsh(big.NewInt(1), uint(half+y.BitLen()))
	negative := e.Sub(e, w.mul(y, z)).Sign() < 0
	dropped := max(y.BitLen()-half, 0)
	step := w.mul(z, e.Rsh(e.Abs(e), uint(dropped)))
	step.Rsh(step, uint(2*half+y.BitLen()-dropped-precision))
	if z.Lsh(z, uint(precision-half)); negative {
		return z.Sub(z, step)
	}
	return z.Add(z, step)
}
