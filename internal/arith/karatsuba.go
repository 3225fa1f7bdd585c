package arith

// Karatsuba and Ofman, "Multiplication of multidigit numbers on automata", 1962.

// The lengths from which a split pays. They are variables so that
// BenchmarkCalibrate can move them, and tests can reach deep recursion with
// short numbers.
var (
	mulThreshold    = 32
	sqrThreshold    = 48
	mulLowThreshold = 96
	sqrLowThreshold = 20
	wrapThreshold   = 24
)

// ScratchLen returns the scratch that suffices for any function of this
// package on operands of n words.
//
// A Karatsuba level keeps 2·ceil(n/2) words, so Mul needs under 2n plus two a
// level. The other products keep at most 2n + 2 more while they call it.
func ScratchLen(n int) int { return 5*n + 4*WordBits }

// Mul sets the 2n words of z to x·y.
func Mul(z, x, y, scratch []Word) {
	n := len(x)
	if n < mulThreshold {
		mulBasic(z, x, y)
		return
	}
	h := (n + 1) / 2
	dx, dy, d, scratch := z[:h], z[h:2*h], scratch[:2*h], scratch[2*h:]
	negative := difference(dx, x[:h], x[h:]) != difference(dy, y[:h], y[h:n])
	Mul(d, dx, dy, scratch)
	Mul(z[:2*h], x[:h], y[:h], scratch)
	Mul(z[2*h:2*n], x[h:], y[h:n], scratch)
	addMiddle(z[:2*n], d, negative)
}

// MulUneven sets the len(x) + len(y) words of z to x·y, where y is not longer than x.
// It needs the scratch for y's length.
func MulUneven(z, x, y, scratch []Word) {
	// By rows for a short y, and otherwise by pieces of x as long as y.
	const fewWords = 4
	n := len(y)
	if n < len(x) && n < fewWords {
		MulRows(z, x, y)
		return
	}
	at := len(x) % n
	if at > 0 {
		MulUneven(z, y, x[:at], scratch)
	} else {
		Mul(z, x[:n], y, scratch)
		at = n
	}
	for saved := scratch[:n]; at < len(x); at += n {
		copy(saved, z[at:])
		Mul(z[at:], x[at:at+n], y, scratch[n:])
		AddWord(z[at+n:at+2*n], Add(z[at:at+n], z[at:], saved))
	}
}

// MulRows is MulUneven by the schoolbook method, a row for each word of y.
func MulRows(z, x, y []Word) {
	clear(z[:len(x)])
	for i, w := range y {
		z[i+len(x)] = AddMul(z[i:i+len(x)], x, w)
	}
}

// Sqr sets the 2n words of z to x².
func Sqr(z, x, scratch []Word) {
	n := len(x)
	if n < sqrThreshold {
		sqrBasic(z, x)
		return
	}
	h := (n + 1) / 2
	dx, d, scratch := z[:h], scratch[:2*h], scratch[2*h:]
	difference(dx, x[:h], x[h:])
	Sqr(d, dx, scratch)
	Sqr(z[:2*h], x[:h], scratch)
	Sqr(z[2*h:2*n], x[h:], scratch)
	addMiddle(z[:2*n], d, false)
}

// addMiddle finishes a product of x = x1·B^h + x0 and y = y1·B^h + y0. On entry
// z is x1·y1·B^2h + x0·y0, and d, of 2h words, is the size of (x0-x1)(y0-y1).
// The middle term, x0·y1 + x1·y0, is x0·y0 + x1·y1 - (x0-x1)(y0-y1).
func addMiddle(z, d []Word, negative bool) {
	h := len(d) / 2
	low, high := z[:2*h], z[2*h:]
	var carry Word // may pass through -1, but the middle term is not negative
	if negative {
		carry = Add(d, low, d)
	} else {
		carry = -Sub(d, low, d)
	}
	carry += AddWord(d[len(high):], Add(d[:len(high)], d, high))
	carry += Add(z[h:3*h], z[h:], d)
	AddWord(z[3*h:], carry)
}

// difference sets z = |x - y| and reports whether x < y. y may be shorter than x.
func difference(z, x, y []Word) (negative bool) {
	n := len(y)
	if IsZero(x[n:]) && Less(x[:n], y) {
		Sub(z[:n], y, x)
		clear(z[n:])
		return true
	}
	borrow := Sub(z[:n], x, y)
	if n < len(x) {
		copy(z[n:], x[n:])
		SubWord(z[n:], borrow)
	}
	return false
}
