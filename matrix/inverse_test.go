package matrix

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/test/testnum"
)

// isScalar reports whether the square block z is c times the identity, mod m unless that is nil.
func isScalar(z []*big.Int, size int, c, m *big.Int) bool {
	for at, entry := range z {
		if at%(size+1) == 0 {
			entry.Sub(entry, c)
		}
		if m != nil {
			entry.Mod(entry, m)
		}
	}
	return measure(z).bits == 0
}

func TestEveryScaledInverse(t *testing.T) {
	src, w, byPrimes := testnum.New(1), &worker{ctx: t.Context()}, 0
	for round := range 200 {
		n := 1 + round%13
		x := integerBlock(src, n*n, []int{1, 5, 62, 63, 150}[round%5], 2+round%2)
		unlucky := round%9 == 0
		for _, entry := range x[:n] {
			if unlucky {
				entry.Mul(entry, new(big.Int).SetUint64(smallPrimes()[0]))
			}
		}
		hadamard := minorBits(x, n)
		_, want, wantErr := inverseByMinors(w, x, n, hadamard)
		z, scale, err := scaledInverse(w, x, n)
		if !errors.Is(err, wantErr) || err == nil && (scale.CmpAbs(want) != 0 || !isScalar(slowIntProduct(x, z, shape{n, n, n}), n, scale, nil)) {
			t.Fatalf("%v gives %v over %v, and %v", x, z, scale, err)
		}
		if arith.WordBits == 64 {
			z, scale = inverseByPrimes(w, x, n, primesFor(int(hadamard)+1))
			if z != nil && (unlucky || err != nil || !isScalar(slowIntProduct(x, z, shape{n, n, n}), n, scale, nil)) {
				t.Fatalf("mod primes, %v gives %v over %v", x, z, scale)
			} else if z != nil {
				byPrimes++
			}
		}
	}
	if arith.WordBits == 64 && byPrimes < 100 {
		t.Errorf("the primes invert only %d", byPrimes)
	}
}

// Sylvester's matrices meet Hadamard's bound.
func TestInverseAtTheBound(t *testing.T) {
	const n = 8
	for scale := int64(1); scale < 1<<40; scale += scale/2 + 1 {
		x := pointers[big.Int](n * n)
		for at, entry := range x {
			entry.SetInt64(scale * int64(1-onesCount(big.NewInt(int64(at/n&at)))%2*2))
		}
		if z, det, err := scaledInverse(&worker{ctx: t.Context()}, x, n); err != nil || !isScalar(slowIntProduct(x, z, shape{n, n, n}), n, det, nil) {
			t.Fatalf("the inverse is wrong at the scale %d, or gives %v", scale, err)
		}
	}
}

func TestInversesOfBlocks(t *testing.T) {
	src, one := testnum.New(2), big.NewInt(1)
	moduli := []*big.Int{big.NewInt(2), big.NewInt(6), big.NewInt(998244353), testnum.Plus(testnum.Pow2(64), -1), testnum.Plus(testnum.Pow2(127), -1)}
	for round := range 100 {
		n, m := 1+round%19, moduli[round%len(moduli)]
		a, _ := ModBig(n, m)
		x := a.clone(integerBlock(src, n*n, 130, 2+round%2))
		z, err := a.Inverse(a.view(x))
		_, wantErr := a.invertByEuclid(t.Context(), a.entries.(bigResidues), x)
		if !errors.Is(err, wantErr) || err == nil && !isScalar(slowIntProduct(x, z.data, a.square()), n, one, m) {
			t.Fatalf("mod %v, %v gives %v, %v", m, x, z, err)
		}
		if m.IsUint64() {
			words, _ := Mod64(n, m.Uint64())
			y := make([]uint64, len(x))
			for i := range y {
				y[i] = x[i].Uint64()
			}
			if got, wordErr := words.Inverse(words.view(y)); !errors.Is(wordErr, err) || got.String() != z.String() {
				t.Fatalf("mod the word %v, %v gives %v, %v", m, x, got, wordErr)
			}
		}
	}
	for _, n := range []int{1, 2, 7, 8, 9, 50} {
		a, x := Float64(n), make([]float64, n*n)
		for i := range x {
			x[i] = src.NormFloat64()
		}
		z, err := a.Inverse(a.view(x))
		if err != nil || !slices.EqualFunc(a.Mul(a.view(x), z).data, a.One().data, func(got, want float64) bool { return math.Abs(got-want) < 1e-10 }) {
			t.Errorf("the inverse of %d rows of floats is wrong, or gives %v", n, err)
		}
	}
}

// The determinants are long, and share primes with some entries of the adjugate.
func TestInversesOfFractionsAreInLowestTerms(t *testing.T) {
	src := testnum.New(3)
	for round := range 30 {
		n := 2 + round%6
		a, x := Rational(n), make([]*big.Rat, n*n)
		for i, num := range integerBlock(src, n*n, 1+round*7, 3) {
			x[i] = new(big.Rat).SetFrac(num, big.NewInt(1+src.Int64N(12)))
		}
		z, err := a.Inverse(a.view(x))
		if errors.Is(err, ErrNoInverse) && round < 3 {
			continue
		}
		if err != nil || a.Mul(a.view(x), z).String() != a.One().String() || slices.ContainsFunc(z.data, func(r *big.Rat) bool {
			return r.String() != new(big.Rat).SetFrac(r.Num(), r.Denom()).String()
		}) {
			t.Fatalf("%v gives %v, %v", x, z, err)
		}
	}
}

func TestEqualRowsOfFloatsHaveNoInverse(t *testing.T) {
	src := testnum.New(9)
	for n := 2; n < 40; n++ {
		x, a := make([]float64, n*n), Float64(n)
		for i := range x {
			x[i] = src.NormFloat64()
		}
		copy(x[(1+src.IntN(n-1))*n:], x[:n])
		if _, err := a.Inverse(a.view(x)); !errors.Is(err, ErrNoInverse) {
			t.Errorf("with %d rows, the error is %v", n, err)
		}
	}
}

// A countdown is a context that is cancelled once it has been asked some number of times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// A product that stops early leaves rows of zeros here, which must not be taken for a singular matrix.
func TestCancelledInverseIsNotSingular(t *testing.T) {
	const n, half = 400, 200
	x, a := make([]float64, n*n), Float64(n)
	for i := range half {
		x[i*n+i], x[i*n+half+i], x[(half+i)*n+i] = 1, 1, 1
	}
	ctx := &countdown{Context: t.Context()}
	ctx.left.Store(1 << 30)
	if _, err := a.invert(ctx, x); err != nil {
		t.Fatal(err)
	}
	polls := 1<<30 - ctx.left.Load()
	for left := polls/2 - 6; left < polls/2+6; left++ { // where the first half of the columns is cleared
		ctx.left.Store(left)
		if _, err := a.invert(ctx, x); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d polls, the error is %v", left, err)
		}
	}
}
