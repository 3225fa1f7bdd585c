// Package polynomial multiplies out sums, products and powers of polynomials, over the integers or mod one word,
// and finds distant terms of their quotients.
package polynomial

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/oneword"
)

// A Poly is x^Low times the polynomial with the given coefficients, from the constant term up.
// So a term of any degree takes no room. Coeffs is not empty, except in a sum of no terms.
type Poly[T any] struct {
	Low    int
	Coeffs []T
}

// Degree returns the degree of g, counting any zeros at its top.
func (g Poly[T]) Degree() int { return g.Low + len(g.Coeffs) - 1 }

// A Size is that of a result before it is computed. Any part may be huge.
type Size struct {
	Degree, Terms float64
	Bits          float64 // a bound on the length of each coefficient over the integers, and 0 mod a word
	Bytes         float64 // of memory, to compute it
}

// A Ring is the polynomials with one kind of coefficient. No operation changes a coefficient, so they may be shared.
type Ring[T any] struct {
	// FromInt and FromInt64 return the coefficient for an integer.
	FromInt   func(*big.Int) T
	FromInt64 func(int64) T

	zero     T
	sumBytes float64 // of memory for a short coefficient that add makes
	add      func(x, y T) T
	mul      func(g, h []T) []T
	norm     func(g []T) float64               // log2 of the sum of the coefficients' magnitudes, or 0 if they do not grow
	bytes    func(terms, bits float64) float64 // of memory for a product
	admit    func(Size) error
}

// Words returns the polynomials mod m > 0. Each sum, product and power first asks admit, and fails if that does.
func Words(m uint64, admit func(Size) error) Ring[uint64] {
	modulus, reducer := new(big.Int).SetUint64(m), oneword.NewReducer(m)
	return Ring[uint64]{
		FromInt: func(x *big.Int) uint64 {
			if x.IsUint64() {
				return x.Uint64() % m
			}
			return new(big.Int).Mod(x, modulus).Uint64()
		},
		FromInt64: func(x int64) uint64 {
			if x < 0 {
				return reducer.Sub(0, reducer.Word(-uint64(x)))
			}
			return reducer.Word(uint64(x))
		},
		add:   reducer.Add,
		mul:   func(g, h []uint64) []uint64 { return ntt.Mul(m, g, h) },
		norm:  func([]uint64) float64 { return 0 },
		bytes: func(terms, _ float64) float64 { return ntt.Bytes(m, int(min(terms, 1<<24)), 3.5, 3) },
		admit: admit,
	}
}

// Integers is [Words] with no modulus.
func Integers(admit func(Size) error) Ring[*big.Int] {
	return Ring[*big.Int]{
		FromInt:   func(x *big.Int) *big.Int { return x },
		FromInt64: big.NewInt,
		zero:      new(big.Int),
		sumBytes:  100,
		add:       func(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) },
		mul:       ntt.MulExact,
		bytes:     ntt.ExactBytes,
		norm:      Norm,
		admit:     admit,
	}
}

// Norm returns log2 of the sum of the magnitudes of the coefficients, rounded up to an integer if it is over 64, and at least 0.
func Norm(g []*big.Int) float64 {
	var sum, magnitude big.Int
	for _, c := range g {
		sum.Add(&sum, magnitude.Abs(c))
	}
	if sum.IsUint64() {
		return math.Log2(max(float64(sum.Uint64()), 1))
	}
	return float64(sum.BitLen())
}

// DivisorBytes returns the memory that poly.NewModulus takes for a divisor mod m of the given length.
func DivisorBytes(m uint64, length int) float64 {
	if m == 2 { // which is packed
		return 8 * float64(length)
	}
	return ntt.Bytes(m, 2*length-3, 4, 6)
}

// dense returns the coefficients of g from x^0 up.
func (r Ring[T]) dense(g Poly[T]) []T {
	if g.Low == 0 {
		return g.Coeffs
	}
	z := slices.Repeat([]T{r.zero}, g.Low+len(g.Coeffs))
	copy(z[g.Low:], g.Coeffs)
	return z
}

// Add returns g + h, with Low 0. It reuses the slice of g, so that a long sum takes linear time.
func (r Ring[T]) Add(g, h Poly[T]) (Poly[T], error) {
	bytes := r.sumBytes * float64(len(h.Coeffs))
	if length := max(g.Degree(), h.Degree()) + 1; g.Low > 0 || length > cap(g.Coeffs) {
		bytes += 24 * float64(length)
	}
	if err := r.admit(Size{Bytes: bytes}); err != nil {
		return g, err
	}
	z := r.dense(g)
	for z = slices.Grow(z, max(h.Degree()+1-len(z), 0)); len(z) <= h.Degree(); {
		z = append(z, r.zero)
	}
	for i, c := range h.Coeffs {
		z[h.Low+i] = r.add(z[h.Low+i], c)
	}
	return Poly[T]{Coeffs: z}, nil
}

func (r Ring[T]) admitProduct(degree, terms, bits float64) error {
	return r.admit(Size{degree, terms, bits, r.bytes(terms, bits)})
}

// Mul returns g·h.
func (r Ring[T]) Mul(g, h Poly[T]) (Poly[T], error) {
	if err := r.admitProduct(float64(g.Degree()+h.Degree()), float64(len(g.Coeffs)+len(h.Coeffs)-1), r.norm(g.Coeffs)+r.norm(h.Coeffs)); err != nil {
		return g, err
	}
	return Poly[T]{g.Low + h.Low, r.mul(g.Coeffs, h.Coeffs)}, nil
}

// Product returns the product of count > 0 factors, and asks for each once, in order. It multiplies
// parts of like length, as a balanced tree would, and keeps only those parts.
func (r Ring[T]) Product(count int, factor func(i int) (Poly[T], error)) (g Poly[T], err error) {
	var parts []Poly[T] // Each spans at least twice the degrees of the next.
	for i := range count {
		if g, err = factor(i); err != nil {
			return g, err
		}
		for len(parts) > 0 {
			last := parts[len(parts)-1]
			if span := len(last.Coeffs) - 1; i < count-1 && span >= max(2*(len(g.Coeffs)-1), 1) {
				break
			}
			if g, err = r.Mul(last, g); err != nil {
				return g, err
			}
			parts = slices.Delete(parts, len(parts)-1, len(parts))
		}
		parts = append(parts, g)
	}
	return g, nil
}

// Pow returns g^n, for n ≥ 0. It fails with ctx.Err() once ctx ends.
func (r Ring[T]) Pow(ctx context.Context, g Poly[T], n int) (Poly[T], error) {
	if err := r.admitProduct(float64(g.Degree())*float64(n), float64(len(g.Coeffs)-1)*float64(n)+1, r.norm(g.Coeffs)*float64(n)); err != nil {
		return g, err
	}
	z := []T{r.FromInt64(1)}
	for i := bits.Len(uint(n)) - 1; i >= 0 && ctx.Err() == nil; i-- {
		if z = r.mul(z, z); n>>i&1 == 1 {
			z = r.mul(z, g.Coeffs)
		}
	}
	return Poly[T]{g.Low * n, z}, ctx.Err()
}
