package prime

import (
	"iter"
	"math/bits"
	"slices"
	"sync"

	"github.com/binpow/binpow/internal/arith"
)

// maxSieveBound keeps the list of small primes near a megabyte.
const maxSieveBound = 1 << 22

// sieveBound returns how far it pays to sieve for a prime of so many bits.
func sieveBound(bits int) int { return min(bits, 1<<13) * min(bits, 1<<13) / 16 }

// sieveOfEratosthenes returns the odd primes below bound.
func sieveOfEratosthenes(bound int) (primes []uint32) {
	composite := make([]bool, bound/2) // 2i + 1
	for i := 1; i < len(composite); i++ {
		if composite[i] {
			continue
		}
		p := 2*i + 1
		primes = append(primes, uint32(p))
		if p <= bound/p {
			for j := p * p / 2; j < len(composite); j += p {
				composite[j] = true
			}
		}
	}
	return primes
}

var smallPrimes struct {
	sync.Mutex
	list  []uint32
	bound int
}

// oddPrimesBelow returns a shared list, for a bound of up to maxSieveBound.
func oddPrimesBelow(bound int) []uint32 {
	smallPrimes.Lock()
	defer smallPrimes.Unlock()
	if bound > smallPrimes.bound {
		smallPrimes.bound = 1 << bits.Len(uint(bound-1))
		smallPrimes.list = sieveOfEratosthenes(smallPrimes.bound)
	}
	n, _ := slices.BinarySearch(smallPrimes.list, uint32(bound))
	return smallPrimes.list[:n]
}

// residues yields each prime with n mod it. One pass over n serves as many primes
// as multiply to a word.
func residues(n []arith.Word, primes []uint32) iter.Seq2[uint32, uint32] {
	return func(yield func(p, r uint32) bool) {
		for rest := primes; len(rest) > 0; {
			product, count := uint(1), 0
			for _, p := range rest {
				hi, lo := bits.Mul(product, uint(p))
				if hi != 0 {
					break
				}
				product, count = lo, count+1
			}
			r := uint(arith.RemainderWord(n, arith.Word(product)))
			for _, p := range rest[:count] {
				if !yield(p, uint32(r%uint(p))) {
					return
				}
			}
			rest = rest[count:]
		}
	}
}

// A sieve strikes out the numbers start + step·i that cannot be the prime that
// is sought, a window of i at a time.
type sieve struct {
	roots  []root
	struck []bool
}

// A root is every p-th number, from place next of the coming window.
type root struct{ p, next uint32 }

// newSieve returns the sieve from a start that is above all the primes. For safe
// primes the step is 4, and a number goes if it is 0 or 1 mod a prime: in the
// second case that divides its half. Otherwise the step is 2.
func newSieve(start []arith.Word, primes []uint32, safe bool, window int) *sieve {
	s := &sieve{roots: make([]root, 0, 2*len(primes)), struck: make([]bool, window)}
	for p, r := range residues(start, primes) {
		// half divides x ≤ p + 1 by 2 mod p.
		half := func(x uint32) uint32 { return (x + p&-(x&1)) / 2 }
		if safe {
			s.roots = append(s.roots, root{p, half(half(p-r)) % p}, root{p, half(half(p+1-r)) % p})
		} else {
			s.roots = append(s.roots, root{p, half(p-r) % p})
		}
	}
	return s
}

// survivors returns the places in the next window that are left.
func (s *sieve) survivors() (places []int) {
	clear(s.struck)
	for k, r := range s.roots {
		i := uint(r.next)
		for ; i < uint(len(s.struck)); i += uint(r.p) {
			s.struck[i] = true
		}
		s.roots[k].next = uint32(i) - uint32(len(s.struck))
	}
	for i, struck := range s.struck {
		if !struck {
			places = append(places, i)
		}
	}
	return places
}

// wipe forgets the residues, from which the start could be rebuilt.
func (s *sieve) wipe() {
	clear(s.roots)
	clear(s.struck)
}
