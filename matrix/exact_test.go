package matrix

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

func slowIntPower(x []*big.Int, size, n int) []*big.Int {
	if n == 1 {
		return x
	}
	z, s := slowIntPower(x, size, n/2), shape{size, size, size}
	if z = slowIntProduct(z, z, s); n%2 == 1 {
		z = slowIntProduct(z, x, s)
	}
	return z
}

func sameIntegers(x, y []*big.Int) bool {
	return slices.EqualFunc(x, y, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

func TestEveryExactPower(t *testing.T) {
	src := testnum.New(1)
	for round := range 700 {
		size, bits := []int{1, 2, 2, 3, 4, 5, 9}[round%7], []int{1, 1, 2, 4, 13, 27, 29, 30, 53, 64, 130}[round%11]
		n := 1 + src.IntN([]int{4, 70, 2000 / bits}[round%3])
		x, v := integerBlock(src, size*size, bits, round%4), integerBlock(src, size, 70, 3)
		want := slowIntPower(x, size, n)
		if round%5 == 0 {
			want = slowIntProduct(want, v, shape{size, size, 1})
		} else {
			v = nil
		}
		for way, run := range []func(*power[*big.Int]) ([]*big.Int, error){exact{}.run, byRemainder} {
			var done, total uint64
			p := &power[*big.Int]{
				Algebra: Exact(size), worker: worker{ctx: t.Context()}, x: x, v: v, n: big.NewInt(int64(n)),
				progress: func(d, of uint64) { done, total = d, of }, limit: func([]*big.Int, int) error { return nil },
			}
			if got, err := run(p); err != nil || !sameIntegers(got, want) || done != total {
				t.Fatalf("way %d to %v^%d on %v gives %v, %v, at %d of %d", way, x, n, v, got, err, done, total)
			}
		}
	}
}

func TestLongPowersTakeTheRemainder(t *testing.T) {
	const size = 6
	x := integerBlock(testnum.New(2), size*size, 4, 3)
	for n, want := range map[int]bool{12: false, 20_000: true} {
		p := &power[*big.Int]{Algebra: Exact(size), worker: worker{ctx: t.Context()}, x: x, n: big.NewInt(int64(n))}
		got, err := p.run()
		if err != nil || !sameIntegers(got, slowIntPower(x, size, n)) {
			t.Fatalf("the power %d is wrong, or gives %v", n, err)
		}
		if products := p.n.BitLen() + onesCount(p.n) - 2; (p.total != uint64(products)) != want {
			t.Errorf("the power %d takes %d steps, and the binary method %d", n, p.total, products)
		}
	}
}

// The denominators share primes with the numerators to every degree, and are long enough for trial divisors.
func TestPowersOfFractionsAreInLowestTerms(t *testing.T) {
	src := testnum.New(3)
	for round := range 150 {
		size, n := 1+round%3, 1+src.IntN(300)
		num, den := pointers[big.Int](size*size+size), big.NewInt([]int64{2, 6, 12, 35, 1 << 40}[round%5])
		x := make([]*big.Rat, len(num))
		for i := range x {
			x[i] = new(big.Rat).SetFrac(num[i].SetInt64([]int64{0, 1, -2, 3, 6, -12, 7}[src.IntN(7)]), den)
		}
		a, v := Rational(size), x[size*size:]
		want, scale := slowIntPower(num[:size*size], size, n), new(big.Int).Exp(den, big.NewInt(int64(n)), nil)
		z, err := a.Pow(a.view(x[:size*size]), big.NewInt(int64(n)))
		got := z.data
		if round%2 == 0 {
			got, err = a.PowVector(a.view(x[:size*size]), big.NewInt(int64(n)), v)
			want = slowIntProduct(want, num[size*size:], shape{size, size, 1})
			scale.Mul(scale, den)
		}
		for i, entry := range want {
			if err != nil || fmt.Sprint(got[i]) != fmt.Sprint(new(big.Rat).SetFrac(entry, scale)) {
				t.Fatalf("%v^%d gives %v, %v", x, n, got, err)
			}
		}
	}
}

func TestShortSquaresOnAColumn(t *testing.T) {
	const size, n = 24, 45
	src, a := testnum.New(4), Exact(size)
	x, v := integerBlock(src, size*size, 3, 3), integerBlock(src, size, 70, 3)
	var products uint64
	got, err := a.PowVectorContext(t.Context(), a.view(x), big.NewInt(n), v, func(done, _ uint64) { products = done })
	for range n {
		v = slowIntProduct(x, v, shape{size, size, 1})
	}
	if err != nil || !sameIntegers(got, v) || products >= n && doubleCost() < 0.1 {
		t.Errorf("got %v and %v, after %d products", got, err, products)
	}
}

// Every exponent leaves words at another step.
func TestPairsAtEveryExponent(t *testing.T) {
	src, a := testnum.New(5), Exact(2)
	for round := range 150 {
		x := integerBlock(src, 4, 1+round%33, round%4)
		want := x
		for n := range int64(130 / (1 + round%33)) {
			if got, err := a.Pow(a.view(x), big.NewInt(n+1)); err != nil || !sameIntegers(got.data, want) {
				t.Fatalf("%v^%d gives %v, %v", x, n+1, got, err)
			}
			want = slowIntProduct(want, x, a.square())
		}
		n := 1 + src.IntN(2*maxPairBits/(2+round%33))
		want = slowIntProduct(slowIntPower(x, 2, n), x[:2], shape{2, 2, 1})
		if got, err := a.PowVector(a.view(x), big.NewInt(int64(n)), x[:2]); err != nil || !sameIntegers(got, want) {
			t.Fatalf("%v^%d on a column gives %v, %v", x, n, got, err)
		}
	}
}
