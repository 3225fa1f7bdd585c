package gf2

// Mul returns x·y.
func Mul(x, y []uint64) []uint64 {
	x, y = trim(x), trim(y)
	z := make([]uint64, len(x)+len(y))
	addProduct(z, x, y, make([]uint64, scratchLen(min(len(x), len(y)))))
	return trim(z)
}

// Combine returns x[0]·y[0] + x[1]·y[1].
func Combine(x, y [2][]uint64) []uint64 {
	z := make([]uint64, max(len(x[0])+len(y[0]), len(x[1])+len(y[1])))
	scratch := make([]uint64, scratchLen(max(min(len(x[0]), len(y[0])), min(len(x[1]), len(y[1])))))
	for i := range x {
		a, b := trim(x[i]), trim(y[i])
		skipA, skipB := lowZeros(a), lowZeros(b) // as in a power of x
		addProduct(z[skipA+skipB:], a[skipA:], b[skipB:], scratch)
	}
	return trim(z)
}

// lowZeros counts the words of zeros that x starts with.
func lowZeros(x []uint64) (n int) {
	for n < len(x) && x[n] == 0 {
		n++
	}
	return n
}

// square returns x², which has the coefficients of x at the even places.
func square(x []uint64) []uint64 {
	z := make([]uint64, 2*len(x))
	spread(z, x)
	return trim(z)
}

// scratchLen returns the scratch for a product whose shorter factor has n words. Karatsuba's method
// starts with halves of under n words. Each level keeps two halves, and halves them, rounding up.
func scratchLen(n int) int {
	if n < karatsubaWords() {
		return 0
	}
	return 4*n + 128
}

// addProduct sets z += x·y. z is as long as x and y together, and overlaps neither.
func addProduct(z, x, y, scratch []uint64) {
	if len(x) < len(y) {
		x, y = y, x
	}
	switch h := (len(x) + 1) / 2; {
	case len(y) == 0:
	case len(y) < karatsubaWords():
		addMul(z, x, y)
	case len(y) <= h:
		addProduct(z, x[:h], y, scratch)
		addProduct(z[h:], x[h:], y, scratch)
	default:
		// With B = x^64h, the product is (1 + B)·(x0·y0 + B·x1·y1) + B·(x0 + x1)·(y0 + y1).
		t, scratch := scratch[:2*h], scratch[2*h:]
		addTwice := func(z, x, y []uint64) {
			t := t[:len(x)+len(y)]
			clear(t)
			addProduct(t, x, y, scratch)
			add(z, t)
			add(z[h:], t)
		}
		addTwice(z, x[:h], y[:h])
		addTwice(z[h:], x[h:], y[h:])
		copy(t, x[:h])
		add(t, x[h:])
		copy(t[h:], y[:h])
		add(t[h:], y[h:])
		addProduct(z[h:], t[:h], t[h:], scratch)
	}
}
