package siqs

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/oneword"
	"github.com/binpow/binpow/internal/primality"
)

// A factorBase is the first odd primes mod which kn is a square. No others can divide y² - kn.
type factorBase struct {
	kn     *big.Int // which is 1 mod 4
	primes []uint32
	roots  []uint32 // of kn, mod each
}

// newFactorBase returns a base of the given size, or else a prime that it has found to divide n.
func newFactorBase(n *big.Int, size int) (*factorBase, *big.Int) {
	b := &factorBase{kn: new(big.Int).Mul(n, big.NewInt(int64(multiplier(n))))}
	for tried, bound := 0, 16*size; ; bound *= 2 {
		for _, p := range primality.OddPrimesBelow(bound)[tried:] {
			tried++
			square := remainder(b.kn, p)
			if square == 0 && remainder(n, p) == 0 {
				return nil, big.NewInt(int64(p))
			} else if root, exists := squareRoot(square, p); exists {
				b.primes, b.roots = append(b.primes, p), append(b.roots, root)
			}
			if len(b.primes) == size {
				return b, nil
			}
		}
	}
}

func remainder(x *big.Int, p uint32) uint32 {
	return uint32(arith.RemainderWord(x.Bits(), arith.Word(p)))
}

// multiplier returns the k with kn = 1 mod 4 for which small primes divide the most out of y² - kn,
// less the half of its own length that k adds. The measure is Knuth and Schroeppel's.
func multiplier(n *big.Int) (best uint32) {
	const choices = 24
	var scores [choices]float64
	low := uint32(n.Bits()[0])
	k := func(i int) uint32 { return uint32(4*i) + low%4 }
	for i := range scores {
		if scores[i] = -math.Log2(float64(k(i))) / 2; k(i)*low%8 == 1 {
			scores[i] += 2
		}
	}
	const bound = 1 << 8
	for _, p := range primality.OddPrimesBelow(min(n.BitLen()*3/2, bound)) {
		var roots [bound]uint8 // how many each residue has
		for x, square := uint32(0), uint32(0); x <= p/2; x++ {
			roots[square] = uint8(min(x+1, 2))
			square = addMod(square, 2*x+1, p)
		}
		r, worth := remainder(n, p), math.Log2(float64(p))/float64(p-1)
		for i, kn, step := 0, k(0)*r%p, 4*r%p; i < choices; i, kn = i+1, addMod(kn, step, p) {
			scores[i] += float64(roots[kn]) * worth
		}
	}
	at := 0
	for i, score := range scores {
		if score > scores[at] {
			at = i
		}
	}
	return k(at)
}

// addMod returns x + y mod p, for a sum below 2p. It has no branch: a difference that wraps is the greater.
func addMod(x, y, p uint32) uint32 { return min(x+y, x+y-p) }

func mulMod(x, y, p uint32) uint32 { return uint32(uint64(x) * uint64(y) % uint64(p)) }

// squareRoot is Tonelli's method, for x below an odd prime p.
func squareRoot(x, p uint32) (root uint32, exists bool) {
	m, s := oneword.New(uint64(p)), bits.TrailingZeros32(p-1)
	power := func(x, y uint32) uint32 { return uint32(m.Exp(uint64(x), []arith.Word{arith.Word(y)})) }
	// log returns the logarithm to base 2 of the order of x, which divides 2^s.
	log := func(x uint32) (i int) {
		for ; x != 1; i++ {
			x = mulMod(x, x, p)
		}
		return i
	}
	w := power(x, p>>s/2)
	root = mulMod(w, x, p)
	miss := mulMod(root, w, p) // root²/x
	if x == 0 || miss == 1 {
		return root, true
	} else if log(miss) == s {
		return 0, false
	}
	generator := uint32(1)
	for c := uint32(2); log(generator) < s; c++ {
		generator = power(c, p>>s)
	}
	for miss != 1 {
		fix := power(generator, 1<<(s-log(miss)-1))
		root, miss = mulMod(root, fix, p), mulMod(miss, mulMod(fix, fix, p), p)
	}
	return root, true
}
