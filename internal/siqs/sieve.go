package siqs

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/arith"
)

// A relation says that y² is, mod n, the product of its columns and of large.
type relation struct {
	y       big.Int
	columns []uint16 // each as often as it divides
	large   uint32   // 1, or a number beyond the base
}

// The columns stand for -1, 2 and then the primes of the base.
const signColumn, twoColumn, firstPrimeColumn = 0, 1, 2

// A sieve finds the relations of each polynomial. It adds the logarithm of each prime to a byte for each value
// that the prime divides, and only the values whose sums come near their own length are divided.
type sieve struct {
	*family
	sums     []byte // for the interval, and then spill bytes
	strides  []stride
	divisors []divisor
	unsieved int // how many primes are below leastSieved

	start byte // of each sum, so that its top bit marks a candidate
	large uint32

	x, value big.Int
	columns  []uint16
}

// Primes below leastSieved would take most of the time, and add little to a sum.
const leastSieved = 40

// spill is how many bytes take the additions that fall beyond the interval. One would make each wait for the last.
const spill = 64

// A stride has what the sieve needs of a prime p.
type stride struct {
	hits uint16 // of each root in the interval, which may have one more
	log  byte
}

// A divisor finds the multiples of an odd p. Multiplying by 1/p mod 2^32 takes them, and so nothing else, to the numbers up to limit.
type divisor struct{ p, inverse, limit uint32 }

func newSieve(f *family, t tuning) *sieve {
	s := &sieve{family: f, sums: make([]byte, t.interval+spill), large: f.primes[len(f.primes)-1] * uint32(t.large)}
	s.strides, s.divisors = make([]stride, len(f.primes)), make([]divisor, len(f.primes))
	for i, p := range f.primes {
		s.strides[i] = stride{uint16(uint32(t.interval) / p), byte(bits.Len64(uint64(p)*uint64(p)) / 2)}
		s.divisors[i] = divisor{p, uint32(arith.Inverse64(uint64(p))), math.MaxUint32 / p}
	}
	s.unsieved, _ = slices.BinarySearch(f.primes, leastSieved)
	// The values reach M·√(kn/8). A candidate may lack a large prime, and an allowance for the primes that are not sieved.
	longest, allowance := bits.Len(uint(f.half))+(f.kn.BitLen()-5)/2, 4+t.bits/20
	s.start = byte(128 - (longest - bits.Len32(s.large) - allowance))
	return s
}

// fill makes the sums for the present polynomial.
func (s *sieve) fill() {
	sums := s.sums
	sums[0] = s.start
	for n := 1; n < len(sums); n *= 2 {
		copy(sums[n:], sums[:n])
	}
	end := uint(len(sums) - spill)
	strides, places := s.strides[:len(s.primes)], s.places[:len(s.primes)]
	for i := s.unsieved; i < len(s.primes); i++ {
		p, log, u, v := uint(s.primes[i]), strides[i].log, uint(places[i][0]), uint(places[i][1])
		for range strides[i].hits {
			sums[u] += log
			sums[v] += log
			u, v = u+p, v+p
		}
		// The last hit may be beyond the end, and a branch on that would often be mispredicted.
		beyond := end + uint(i)%spill
		sums[min(u, beyond)] += log
		sums[min(v, beyond)] += log
	}
}

// relations yields those of the present polynomial.
func (s *sieve) relations(yield func(*relation) bool) {
	s.fill()
	for at := 0; at < 2*s.half; at += 32 {
		block := (*[32]byte)(s.sums[at:])
		word := func(i int) uint64 { return binary.LittleEndian.Uint64(block[8*i:]) }
		if (word(0)|word(1)|word(2)|word(3))&0x8080808080808080 == 0 {
			continue
		}
		for i, sum := range block {
			if sum < 128 {
				continue
			}
			if r := s.divide(at+i, int(sum-s.start)); r != nil && !yield(r) {
				return
			}
		}
	}
}

// divide returns the relation at a place of the interval, or nil. sieved is about the bits that the sieved primes make up.
func (s *sieve) divide(place, sieved int) *relation {
	x, v := s.x.SetInt64(int64(place-s.half)), &s.value
	v.Add(v.Mul(v.Add(v.Mul(&s.a, x), &s.b), x), &s.c)
	if v.Sign() == 0 { // so kn is a square
		return nil
	}
	twos := v.TrailingZeroBits()
	if s.columns = s.columns[:0]; v.Sign() < 0 {
		s.columns = append(s.columns, signColumn)
	}
	v.Rsh(v.Abs(v), twos)
	s.takeOutAt(place, 0, s.unsieved)
	if v.BitLen()-sieved > bits.Len32(s.large)-2 {
		return nil
	}
	s.takeOutAt(place, s.unsieved, len(s.primes))
	for _, i := range s.factors {
		s.takeOut(i)
		s.columns = append(s.columns, uint16(firstPrimeColumn+i))
	}
	if !v.IsUint64() || v.Uint64() > uint64(s.large) {
		return nil
	}
	for range twos + 2 {
		s.columns = append(s.columns, twoColumn)
	}
	r := &relation{columns: slices.Clone(s.columns), large: uint32(v.Uint64())}
	r.y.Add(r.y.Mul(x.Lsh(x, 1), &s.a), &s.b)
	return r
}

// takeOutAt calls takeOut for the primes in a range that have a root at the place.
func (s *sieve) takeOutAt(place, from, to int) {
	divisors, places := s.divisors[from:to], s.places[from:to]
	for i := range divisors {
		d := &divisors[i]
		if above := uint32(place) + d.p; min((above-places[i][0])*d.inverse, (above-places[i][1])*d.inverse) <= d.limit {
			s.takeOut(from + i)
		}
	}
}

// takeOut moves every power of a prime from the value to the columns.
func (s *sieve) takeOut(i int) {
	p, v := uint(s.primes[i]), s.value.Bits()
	for {
		var quotient [MaxBits / arith.WordBits]big.Word
		var q, r uint
		for j := len(v) - 1; j >= 0; j-- {
			q, r = bits.Div(r, uint(v[j]), p)
			quotient[j] = big.Word(q)
		}
		if r != 0 {
			s.value.SetBits(v)
			return
		}
		for j := range v {
			v[j] = quotient[j]
		}
		s.columns = append(s.columns, uint16(firstPrimeColumn+i))
	}
}
