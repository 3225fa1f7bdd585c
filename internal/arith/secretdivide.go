package arith

import "math/bits"

// Knuth, The Art of Computer Programming, section 4.3.1, algorithm D.
// Möller and Granlund, "Improved division by invariant integers", 2011.
// Montgomery, "Modular multiplication without trial division", 1985.

// RemainderSecret finds x mod m ≠ 0, in a time that depends on lengths alone. The remainder and m have
// n words, any of which may be zero. It needs len(x) + 3n words of scratch.
func RemainderSecret(remainder, x, m, scratch []Word) {
	n := len(m)
	d, spare, u := scratch[:n], scratch[n:2*n], scratch[2*n:][:len(x)+n]
	copy(d, m)
	shift := ShiftToTop(d)
	Set(u, x)
	ShiftLeftSecret(u, shift) // its top n words are below 2^shift, and so below d
	DivideNormalized(u, d, spare)
	copy(remainder, u[:n])
	ShiftRightSecret(remainder, shift)
}

// DivideNormalized divides u by a d of n words whose top bit is set, in a time that depends on lengths alone.
// The top n words of u must be below d. It leaves the remainder in the lowest n words of u. It needs n spare words.
func DivideNormalized(u, d, spare []Word) {
	n, negated := len(d), spare[:len(d)]
	copy(negated, d)
	Negate(negated)
	reciprocal := reciprocalSecret(d[n-1])
	for j := len(u) - n - 1; j >= 0; j-- {
		// The n+1 words from u[j] are less than d·B, and q is at most 2 above their quotient.
		// So d is added back at most twice, each time if the top word is still negative.
		part, q := u[j:j+n], quotientSecret(u[j+n], u[j+n-1], d[n-1], reciprocal)
		top := u[j+n] + AddMul(part, negated, q) - q
		for range 2 {
			top += AddMul(part, d, top>>(WordBits-1))
		}
	}
}

// reciprocalSecret returns (B² - 1)/d - B for a d whose top bit is set, by algorithm 2 of Möller and Granlund.
// The time of the processor's division depends on the operands, and that of a table on the address. So it finds
// the first 11 bits one at a time. For a shorter word, the result is the top of that for 64 bits.
func reciprocalSecret(word Word) Word {
	d := uint64(word) << (64 - WordBits)
	var v uint64
	rest := uint64(1<<19 - 3<<8)
	for divisor, i := d>>55<<10, 0; i < 11; divisor, i = divisor>>1, i+1 {
		short := uint64(int64(rest-divisor) >> 63)
		rest, v = rest-divisor&^short, 2*v+1+short
	}

	// Newton's steps give 21, 34 and 64 bits, and the last may be 1 too low.
	d40, d63 := d>>24+1, d>>1+d&1
	v = v<<11 - v*v*d40>>40 - 1
	v = v<<13 + v*(1<<60-v*d40)>>47
	hi, _ := bits.Mul64(v, v>>1&-(d&1)-v*d63)
	v = v<<31 + hi>>1
	hi, lo := bits.Mul64(v, d)
	_, carry := bits.Add64(lo, d, 0)
	return Word((v - hi - carry - d) >> (64 - WordBits))
}

// quotientSecret returns min((u1·B + u0)/d, B - 1), for u1 ≤ d and the reciprocal of d.
func quotientSecret(u1, u0, d, reciprocal Word) Word {
	q, fraction := MulAdd(reciprocal, u1, u0, 0)
	q += u1 + 1
	rest := u0 - q*d
	_, negative := subWords(fraction, rest, 0)
	_, reduced := subWords(rest+d&-negative, d, 0)
	return (q - negative + (reduced ^ 1)) | Word(ZeroMask(u1^d))
}

// DivideByWords adds to t the multiple of an odd m that clears all but its top n + 1 words, where
// m has n. So those words are t/B^k mod m, if there are k below them. The multiplier is below B^k,
// and the sum is taken mod B^len(t). Its time depends on lengths alone.
func DivideByWords(t, m []Word) {
	n, k0 := len(m), -Word(Inverse64(uint64(m[0])))
	var carry Word
	for i := range len(t) - n - 1 {
		t[i+n], carry = AddWords(t[i+n], AddMul(t[i:i+n], m, t[i]*k0), carry)
	}
	t[len(t)-1] += carry
}

// DivideExactSecret sets z = z/d mod B^len(z) for an odd d, so that it is the quotient if d divides z and
// that fits. d may have any length. Its time depends on lengths alone.
//
// Jebelean, "An algorithm for exact division", 1993.
func DivideExactSecret(z, d []Word) {
	// The multiple of d that clears -z is the quotient. Each of its words takes the place of the one it clears.
	Negate(z)
	k0 := -Word(Inverse64(uint64(d[0])))
	var carry Word
	for i := range z {
		n, q := min(len(d), len(z)-i), z[i]*k0
		if top := AddMul(z[i:i+n], d, q); i+n < len(z) {
			z[i+n], carry = AddWords(z[i+n], top, carry)
		}
		z[i] = q
	}
}
