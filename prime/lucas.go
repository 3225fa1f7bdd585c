package prime

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/secret"
)

// The strong Lucas test has P = 1 and Q = (1 - D)/4, for Selfridge's D. With
// n + 1 = d·2^s and d odd, n passes if U(d) = 0, or V(d·2^r) = 0 for some r < s.
//
// It is run on W(j) = V(2j)/Q^j, which takes two products a bit and not three:
//
//	W(0) = 2, W(1) = 1/Q - 2, W(2j) = W(j)² - 2, W(2j+1) = W(j)·W(j+1) - W(1).
//
// For d = 2k + 1, V(d) and D·U(d) are Q^(k+1) times W(k+1) + W(k) and W(k+1) - W(k).
// For r ≥ 1, V(d·2^r) is a power of Q times W(d·2^(r-1)).
//
// Crandall and Pomerance, Prime Numbers: A Computational Perspective, section 3.6.3.

// selfridge returns the first D of 5, -7, 9, -11, … whose Jacobi symbol over an odd
// n is not 1, and whether it shares a factor with n. It is given a way to find
// the residues of n. It returns 0 if so many tries find none.
func selfridge(residue func(d uint64) uint64, tries int) (D int64, shared bool) {
	// Each D is 1 mod 4, so (D/n) is (n/|D|).
	for d := uint64(5); tries > 0; d, tries = d+2, tries-1 {
		if symbol := jacobi(residue(d), d); symbol != 1 {
			return int64(d) * (1 - int64(d&2)), symbol == 0
		}
	}
	return 0, false
}

// jacobi returns the symbol (a/n), for an odd n.
func jacobi(a, n uint64) int {
	var flips uint64 // in bit 1
	for a != 0 {
		twos := bits.TrailingZeros64(a)
		a >>= twos
		flips ^= uint64(twos<<1)&(n^n>>1) ^ a&n
		a, n = n%a, a
	}
	if n != 1 {
		return 0
	}
	return 1 - int(flips&2)
}

// lucasFinding ends the test of a number, given the results of selfridge and a way
// to run the sequence for a Q.
func lucasFinding(D int64, shared bool, passes func(Q int64) bool) (_ Finding, evidence int64) {
	switch {
	case shared:
		return HasFactor, max(D, -D)
	case !passes((1 - D) / 4):
		return FailsLucas, D
	}
	return ProbablyPrime, 0
}

// lucasTest tests the modulus n of r, which must be odd and above 2^64. It works in
// w. Beyond n's length, only D, s and r's own products steer the time, unless n is a
// square or is made to look like one.
func lucasTest(w *secret.Workspace, r ring.Ring, n []arith.Word) Verdict {
	residue := func(d uint64) uint64 { return uint64(arith.RemainderWord(n, arith.Word(d))) }
	D, shared := selfridge(residue, 1000)
	if D == 0 {
		// Any other number has a D, but for a square the search would end only at a factor.
		value := new(big.Int).SetBits(slices.Clone(n))
		if root := new(big.Int).Sqrt(value); new(big.Int).Mul(root, root).Cmp(value) == 0 {
			return Verdict{HasFactor, root}
		}
		D, shared = selfridge(residue, math.MaxInt)
	}
	finding, evidence := lucasFinding(D, shared, func(Q int64) bool { return passesLucas(w, r, n, Q) })
	if finding == ProbablyPrime {
		return Verdict{Finding: finding}
	}
	return Verdict{finding, big.NewInt(evidence)}
}

func passesLucas(w *secret.Workspace, r ring.Ring, n []arith.Word, Q int64) bool {
	zero, q := w.Number(nil, len(n)), w.Number([]arith.Word{arith.Word(max(Q, -Q))}, len(n))
	if Q < 0 {
		q = w.SubMod(zero, q, n)
	}
	inverse, exists := w.Inverse(q, n)
	if !exists.Reveal() {
		return false
	}
	two, w1 := w.Number(nil, r.Len()), w.Number(nil, r.Len())
	r.Enter(two, []arith.Word{2})
	r.Normalize(two)
	r.Enter(w1, inverse)
	r.Sub(w1, w1, two)
	r.Normalize(w1)

	k := w.Number(n, len(n)+1)
	arith.Add(k, k, w.Number([]arith.Word{1}, len(k)))
	s := trailingZeros(k)
	shiftRight(k, k, s+1)

	low, high := w.Copy(two), w.Copy(w1)
	step := func() { // from W(j) and W(j±1) to W(2j) and W(2j±1)
		r.Mul(high, high, low)
		r.Sqr(low, low)
		r.Sub(high, high, w1)
		r.Sub(low, low, two)
	}
	done, length := 0, len(n)*arith.WordBits
	for ; done < length-s; done++ {
		bit := arith.MaskOf(arith.WordAt(k, length-s-1-done) & 1)
		bit.Swap(low, high)
		step()
		bit.Swap(low, high)
		if w.Stopped(done+1, length) {
			return false
		}
	}

	a := w.Number(r.Leave(low)[0], len(n))
	b := r.Leave(high)[0]
	isZeroU, isZeroV := arith.EqualMask(a, b), arith.EqualMask(a, w.SubMod(zero, b, n))
	step() // which leaves W(d) in high
	passed := strong(s, func() (tally, tally) { return tally(isZeroV & 1), tally(isZeroU & 1) }, func() bool {
		isZeroV = arith.ZeroMask(r.Leave(high)[0]...)
		r.Sqr(high, high)
		r.Sub(high, high, two)
		done++
		return !w.Stopped(done, length)
	})
	return !w.Stopped(length, length) && passed != 0
}
