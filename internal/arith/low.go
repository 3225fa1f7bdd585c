package arith

// Products and inverses mod B^n.
//
// Mulders, "On short multiplications and divisions", 2000.

// MulLow sets z = x·y mod B^n, where n is the length of z. x and y may be longer.
func MulLow(z, x, y, scratch []Word) {
	n := len(z)
	if n < mulLowThreshold {
		mulLowBasic(z, x, y)
		return
	}
	// Karatsuba makes a full product cheap for its area, so it gets more than half.
	h := n - n/3
	t, scratch := scratch[:2*h], scratch[2*h:]
	Mul(t, x[:h], y[:h], scratch)
	copy(z, t)
	t = t[:n-h]
	MulLow(t, x[h:], y, scratch)
	Add(z[h:], z[h:], t)
	MulLow(t, x, y[h:], scratch)
	Add(z[h:], z[h:], t)
}

// SqrLow sets z = x² mod B^n, where n is the length of z. x may be longer.
func SqrLow(z, x, scratch []Word) {
	n := len(z)
	if n < sqrLowThreshold {
		mulLowBasic(z, x, x)
		return
	}
	h := (n + 1) / 2
	t, scratch := scratch[:2*h], scratch[2*h:]
	Sqr(t, x[:h], scratch)
	copy(z, t)
	t = t[:n-h]
	MulLow(t, x[h:], x, scratch)
	Add(t, t, t)
	Add(z[h:], z[h:], t)
}

// Inverse64 returns 1/x mod 2^64, for odd x.
//
// 3x XOR 2 is right to five bits. If x·z = 1 - e, then x·z(1 + e) = 1 - e², so
// each round doubles that, and its two products do not wait for each other.
func Inverse64(x uint64) uint64 {
	z := 3*x ^ 2
	e := 1 - x*z
	z, e = z*(1+e), e*e
	z, e = z*(1+e), e*e
	z, e = z*(1+e), e*e
	return z * (1 + e)
}

// InverseLow sets z = 1/x mod B^n, for odd x.
func InverseLow(z, x, scratch []Word) { InverseLowBy(z, x, scratch, MulLow) }

// InverseLowBy is InverseLow with a function in place of MulLow.
func InverseLowBy(z, x, scratch []Word, mulLow func(z, x, y, scratch []Word)) {
	n := len(z)
	if n == 1 {
		z[0] = Word(Inverse64(uint64(x[0])))
		return
	}
	// Newton's step: if x·z = 1 + e·B^h, the words above z are -z·e.
	h := (n + 1) / 2
	InverseLowBy(z[:h], x, scratch, mulLow)
	clear(z[h:])
	t, scratch := scratch[:n], scratch[n:]
	mulLow(t, x, z, scratch)
	mulLow(z[h:], z[:h], t[h:], scratch)
	Negate(z[h:])
}
