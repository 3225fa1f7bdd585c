// Package forms makes and recognizes the forms that candidates for primes often have: primorials, factorials, and divisors
// of b^k ± 1. It is apart from package primality so that a program with secrets does not link the long transforms.
package forms

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/primality"
)

// MaxPrimorial is the largest argument of [Primorial]. The result has about n·log2(e) bits, which this keeps below 2^31.
const MaxPrimorial = 1_488_000_000

// ErrTooLarge reports an argument above [MaxPrimorial].
var ErrTooLarge = errors.New("forms: the primorial would pass the limit of 2^31 bits")

// Primorial returns the product of the primes up to n, which is 1 for n < 2. It fails
// with [ErrTooLarge], with the error of [footprint.Admit], or with ctx.Err().
func Primorial(ctx context.Context, n uint64) (*big.Int, error) {
	if n > MaxPrimorial {
		return nil, ErrTooLarge
	}
	if err := footprint.Admit(ctx, float64(n)*math.Log2E); err != nil {
		return nil, err
	}
	if n < 2 {
		return big.NewInt(1), nil
	}
	z, err := productOfPrimes(ctx, int(n), func(uint) bool { return true })
	if err != nil {
		return nil, err
	}
	return z.Lsh(z, 1), nil
}

// Factorial returns n!, or fails with ctx.Err(). The caller must see to it that the result is not too long.
//
// It is a product of powers of primes, which share their squarings: each bit of the exponents
// squares the result, and multiplies it by the primes whose exponent has that bit.
func Factorial(ctx context.Context, n uint64) (*big.Int, error) {
	const short = 300
	if n < short {
		return new(big.Int).MulRange(1, int64(n)), nil
	}
	exponent := func(p uint) (e uint) { // by Legendre's formula, and so below n/(p - 1)
		for rest := uint(n) / p; rest > 0; rest /= p {
			e += rest
		}
		return e
	}
	z := big.NewInt(1)
	for bit := bits.Len(exponent(3)) - 1; bit >= 0; bit-- {
		factor, err := productOfPrimes(ctx, int(min(n, n>>bit+1)), func(p uint) bool { return exponent(p)>>bit&1 == 1 })
		if err != nil {
			return nil, err
		}
		ntt.MulInt(z, ntt.MulInt(z, z, z), factor)
	}
	return z.Lsh(z, exponent(2)), nil
}

// productOfPrimes returns the product of the odd primes up to n that keep accepts.
func productOfPrimes(ctx context.Context, n int, keep func(p uint) bool) (*big.Int, error) {
	return sieve{primality.OddPrimesBelow(int(math.Sqrt(float64(n))) + 1), keep}.product(ctx, 1, (n+1)/2)
}

// A sieve finds primes up to the square of the last of small, which are the first odd primes.
type sieve struct {
	small []uint32
	keep  func(p uint) bool
}

// segmentLen is how many odd numbers a leaf of the product tree sieves. Their primes make about 12,000 bits.
const segmentLen = 1 << 12

// product multiplies the kept primes 2i + 1 for 1 ≤ from ≤ i < to. Ranges of equal length
// have products of about equal length, so halving the range balances the tree.
func (s sieve) product(ctx context.Context, from, to int) (*big.Int, error) {
	if to-from <= segmentLen {
		return s.segment(from, to), cores.Poll(ctx)
	}
	middle := from + (to-from)/2
	x, err := s.product(ctx, from, middle)
	if err != nil {
		return nil, err
	}
	y, err := s.product(ctx, middle, to)
	if err != nil {
		return nil, err
	}
	return ntt.MulInt(x, x, y), cores.Poll(ctx)
}

// segment is product for a range of at most segmentLen.
func (s sieve) segment(from, to int) *big.Int {
	var composite [segmentLen]bool
	for _, prime := range s.small {
		p := int(prime)
		i := p * p / 2 // the odd multiples of p from its square up are p places apart
		if i < from {
			i += (from - i + p - 1) / p * p
		}
		for ; i < to; i += p {
			composite[i-from] = true
		}
	}
	z, word := []arith.Word{1}, arith.Word(1) // whose product is the result so far
	flush := func() {
		if carry := arith.AddMul(z, z, word-1); carry != 0 {
			z = append(z, carry)
		}
		word = 1
	}
	for i := from; i < to; i++ {
		if p := arith.Word(2*i + 1); !composite[i-from] && s.keep(uint(p)) {
			if overflow, _ := arith.MulWords(word, p); overflow != 0 {
				flush()
			}
			word *= p
		}
	}
	flush()
	return new(big.Int).SetBits(z)
}
