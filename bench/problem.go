package main

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"math/rand/v2"
)

// A problem asks for x^y mod m.
type problem struct{ x, y, m *big.Int }

// A form is a named way to draw a number for a modulus of the given length.
type form struct {
	name string
	draw func(r *rand.Rand, bits int) *big.Int
}

// The forms of a modulus. The power of two is 2^bits, so that its residues are bits long.
var (
	oddModulus  = form{"odd", randomOdd}
	evenModulus = form{"2·odd", func(r *rand.Rand, bits int) *big.Int {
		return shifted(randomOdd(r, bits-1), 1)
	}}
	veryEvenModulus = form{"2^(bits/2)·odd", func(r *rand.Rand, bits int) *big.Int {
		return shifted(randomOdd(r, bits-bits/2), bits/2)
	}}
	powerOfTwo = form{"power of two", func(_ *rand.Rand, bits int) *big.Int {
		return shifted(big.NewInt(1), bits)
	}}
)

// The forms of a base. Long ones are odd, because an even base has a short cut modulo a
// power of two. The full one is a bit shorter than the modulus, and so needs no reduction.
var (
	fullBase   = form{"full", func(r *rand.Rand, bits int) *big.Int { return randomOdd(r, bits-1) }}
	doubleBase = form{"twice as long", func(r *rand.Rand, bits int) *big.Int { return randomOdd(r, 2*bits) }}
)

// The forms of an exponent that is as long as the modulus.
var (
	fullExponent     = form{"full", random}
	negativeExponent = form{"negative, full", func(r *rand.Rand, bits int) *big.Int {
		y := random(r, bits)
		return y.Neg(y)
	}}
)

func constant(n int64) form {
	return form{fmt.Sprint(n), func(*rand.Rand, int) *big.Int { return big.NewInt(n) }}
}

func ofLength(bits int) form {
	return form{fmt.Sprint(bits, " bits"), func(r *rand.Rand, _ int) *big.Int { return random(r, bits) }}
}

// A shape is a family of problems that cost about the same.
type shape struct {
	bits                    int
	modulus, exponent, base form
}

// fullShape is the usual benchmark: an odd modulus, and an exponent as long.
func fullShape(bits int) shape { return shape{bits, oddModulus, fullExponent, fullBase} }

func (s shape) String() string {
	return fmt.Sprintf("%d bits, modulus %s, exponent %s, base %s", s.bits, s.modulus.name, s.exponent.name, s.base.name)
}

// source depends on the shape alone, so that a row has the same problems whichever others run.
func (s shape) source() *rand.Rand {
	return rand.New(rand.NewChaCha8(sha256.Sum256([]byte(s.String()))))
}

// work estimates the cost of one problem, in products of words. Reducing the base and
// setting up count as a few more bits of exponent.
func (s shape) work() int64 {
	words := int64(s.bits+63) / 64
	return words * words * int64(max(s.exponent.draw(s.source(), s.bits).BitLen(), 8))
}

// problems draws as many problems as add up to the given work, but no fewer than least.
// Cheap problems thus come by the hundred, too many for a branch predictor to learn.
// A negative exponent comes with a base that has an inverse.
func (s shape) problems(work int64, least int) []problem {
	r, one := s.source(), big.NewInt(1)
	ps := make([]problem, max(least, int(min(work/s.work(), 1024))))
	for i := range ps {
		x, y, m := s.base.draw(r, s.bits), s.exponent.draw(r, s.bits), s.modulus.draw(r, s.bits)
		for y.Sign() < 0 && new(big.Int).GCD(nil, nil, x, m).Cmp(one) != 0 {
			x.Add(x, one)
		}
		ps[i] = problem{x, y, m}
	}
	return ps
}

// random returns a number of exactly the given length.
func random(r *rand.Rand, bits int) *big.Int {
	b := make([]byte, (bits+7)/8)
	for i := range b {
		b[i] = byte(r.Uint64())
	}
	z := new(big.Int).SetBytes(b)
	return z.Rsh(z, uint(8*len(b)-bits)).SetBit(z, bits-1, 1)
}

func randomOdd(r *rand.Rand, bits int) *big.Int {
	z := random(r, bits)
	return z.SetBit(z, 0, 1)
}

func shifted(z *big.Int, n int) *big.Int { return z.Lsh(z, uint(n)) }

// seeded returns an odd number of exactly the given length, the same at every call.
func seeded(bits int) *big.Int { return randomOdd(fullShape(bits).source(), bits) }
