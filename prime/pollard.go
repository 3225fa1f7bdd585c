package prime

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/oneword"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/modexp"
)

// Pollard, "Theorems on factorization and primality testing", 1974.
// Pollard, "A Monte Carlo method for factorization", 1975.
// Brent, "An improved Monte Carlo factorization algorithm", 1980.

// rhoBatch is how many differences are multiplied together for one gcd.
const rhoBatch = 256

// rho64 returns a proper divisor of an odd composite n that is no perfect power.
//
// Mod a prime p, the walk x → x² - c meets itself within about √p steps. Brent's way to notice
// is to compare each x with the one at the last power of two. Two walks go side by side, since
// each product must wait for the last and the processor has room for both.
func rho64(n uint64) uint64 {
	m := oneword.New(n)
	for c := uint64(3); ; c += 2 {
		x, y := c, c
		for length, divisor := 1, uint64(1); divisor == 1; length *= 2 {
			markX, markY := x, y
			for done := 0; done < length && divisor == 1; done += rhoBatch {
				startX, startY, all := x, y, uint64(1)
				for range min(rhoBatch, length) {
					x, y = m.Sub(m.Mul(x, x), c), m.Sub(m.Mul(y, y), c+1)
					all = m.Mul(all, m.Mul(m.Sub(x, markX), m.Sub(y, markY)))
				}
				// If the batch has met every prime, one of its steps may have met only some.
				divisor = gcd64(all, n)
				for i := 0; divisor == n && i < min(rhoBatch, length); i++ {
					startX, startY = m.Sub(m.Mul(startX, startX), c), m.Sub(m.Mul(startY, startY), c+1)
					if d := gcd64(m.Mul(m.Sub(startX, markX), m.Sub(startY, markY)), n); d > 1 {
						divisor = d
					}
				}
			}
			if 1 < divisor && divisor < n {
				return divisor
			}
		}
	}
}

// gcd64 is the binary method, for an odd n.
func gcd64(x, n uint64) uint64 {
	for x != 0 {
		x >>= bits.TrailingZeros64(x)
		x, n = max(x, n)-min(x, n), min(x, n)
	}
	return n
}

// rho is one short walk, which finds most factors of up to 18 bits. Curves are faster for longer ones.
func (s *splitter) rho() *big.Int {
	const x, mark, all, c, difference = 0, 1, 2, 3, 4
	step := ring.Formula{ring.Sqr(x, x), ring.Add(x, x, c), ring.Sub(difference, x, mark), ring.Mul(all, all, difference)}
	for _, r := range []ring.Register{x, all, c} {
		s.set(r, one)
	}
	for length := 8; length <= 1<<9; length *= 2 {
		s.copy(mark, x)
		for range length {
			s.run(step)
		}
		if divisor := s.gcd(all); s.err != nil || divisor.Cmp(one) != 0 {
			return s.proper(divisor)
		}
	}
	return nil
}

// minusOne finds a prime p of any length if p - 1 has only small factors. It raises 3 to
// every prime power below a bound, which by Fermat's theorem makes it 1 mod p.
type minusOne struct {
	*splitter
	modulus *modexp.Modulus
	power   *big.Int // nil once it has become 1 mod every prime at once
	bound   int
}

func newMinusOne(s *splitter) *minusOne {
	modulus, _ := modexp.NewModulus(s.n) // which is not zero
	return &minusOne{splitter: s, modulus: modulus, power: big.NewInt(3)}
}

// extend raises the bound.
func (m *minusOne) extend(bound int) *big.Int {
	primes := primePowers(m.bound, bound)
	m.bound = bound
	for some := range slices.Chunk(primes, 512) {
		if m.power == nil || m.err != nil {
			break
		}
		if divisor := m.raise(some); divisor != nil {
			return divisor
		}
	}
	return nil
}

// raise takes the primes together, and by halves if together they find all of n.
func (m *minusOne) raise(primes []uint32) *big.Int {
	power, err := m.modulus.ExpContext(m.ctx, nil, m.power, product(primes), nil)
	switch {
	case err != nil:
		m.err = err
		return nil
	case power.Cmp(one) != 0:
		m.power = power
		return m.proper(new(big.Int).GCD(nil, nil, new(big.Int).Sub(power, one), m.n))
	case len(primes) == 1:
		m.power = nil
		return nil
	}
	if divisor := m.raise(primes[:len(primes)/2]); divisor != nil || m.power == nil || m.err != nil {
		return divisor
	}
	return m.raise(primes[len(primes)/2:])
}
