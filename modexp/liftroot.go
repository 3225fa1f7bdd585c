package modexp

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith/roots"
)

// Karp and Markstein, "High-precision division and square root", 1997.

// A lift takes a k-th root mod p to one mod a power of p, by Newton's method.
//
// Where p^t is the power of p in k, r^k mod p^(t+1) depends only on r mod p, and a step takes
// an r whose power is right to a > t digits to one that is right to 2a - t. For p = 2 and t > 0, read
// t + 1 for t, and r = ±1. Numbers that agree mod p^(e-t) have the same k-th power mod p^e.
type lift struct {
	groupSearch
	degree, share, cofactor *big.Int // k, and its parts p^t and k/p^t
	known                   int      // the digits that the root mod p decides
	start                   *big.Int // the inverse of that root
}

// lifted returns the roots of u mod m = p^e, for a u below m that p does not divide.
func (g groupSearch) lifted(u, m *big.Int, e int) *rootSet {
	p := &g.mod.value
	below, k := new(big.Int).Quo(m, p), new(big.Int).Sub(g.k, one)
	k.Add(k.Mod(k, new(big.Int).Sub(m, below)), one) // shortened by Euler's theorem, but not to 0
	l := lift{groupSearch: g, degree: k, cofactor: new(big.Int).Set(k)}
	t := roots.Remove(l.cofactor, p)
	l.share, l.known = raised(p, t), t+1

	modP := g.rootsOf(new(big.Int).Mod(u, p), k)
	set := &rootSet{count: modP.count, period: new(big.Int).Quo(m, l.share)} // k is below m, so t is below e
	if p.Bit(0) == 0 && t > 0 {
		l.known, set.count, set.period = t+2, two, raised(p, max(e-t, 2))
	}
	set.unity = func() *big.Int {
		if set.count.Cmp(two) == 0 {
			return new(big.Int).Sub(m, one)
		}
		return g.exp(modP.unity(), below, m)
	}

	// With y = u^(-1/k) to half the digits, r = u·y^(k-1) is the root to as many, and the last step takes (r^k - u)·y^(k-1)/k from it.
	l.start = g.exp(modP.first, minusOne, p)
	a, half, low := l.halve(u, e)
	slope := g.exp(l.inverseRoot(low, half, a), new(big.Int).Sub(k, one), half)
	r := g.mulMod(new(big.Int), low, slope, half)
	if a < e {
		r = l.step(r, g.exp(r, k, m), u, slope, half, m)
	}
	set.first = r.Mod(r, set.period)
	return set
}

// halve returns the digits a from which one step reaches e, or e if that needs no step. It also returns p^a, and u mod that.
func (l *lift) halve(u *big.Int, e int) (a int, half, low *big.Int) {
	a = min((e+l.known)/2, e)
	half, low = raised(&l.mod.value, a), new(big.Int)
	l.w.mem.Calc.Mod(low, u, half)
	return a, half, low
}

// inverseRoot returns a y with u·y^k = 1 mod m = p^e.
func (l *lift) inverseRoot(u, m *big.Int, e int) *big.Int {
	if e <= l.known || l.err != nil {
		if !isOne(l.mulMod(new(big.Int), u, l.exp(l.start, l.degree, m), m)) {
			l.fail(ErrNoRoot)
		}
		return l.start
	}
	a, half, low := l.halve(u, e)
	y := l.inverseRoot(low, half, a)
	power := l.exp(y, l.degree, m)
	return l.step(y, l.mulMod(power, power, u, m), one, y, half, m)
}

// step returns x - (got - want)·slope/k mod m, where got and want agree mod half. It destroys got.
func (l *lift) step(x, got, want, slope, half, m *big.Int) *big.Int {
	if got.Sub(want, got).Sign() < 0 {
		got.Add(got, m)
	}
	if !isOne(l.share) {
		got.Quo(got, l.share)
	}
	factor := l.exp(l.cofactor, minusOne, half)
	if l.mulMod(got, got, l.mulMod(factor, factor, slope, half), m).Add(got, x).Cmp(m) >= 0 {
		got.Sub(got, m)
	}
	return got
}
