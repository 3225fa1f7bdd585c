package matrix

import (
	"math"
	"math/big"
	"testing"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/test/testnum"
)

func slowIntProduct(x, y []*big.Int, s shape) []*big.Int {
	z := pointers[big.Int](s.rows * s.columns)
	var term big.Int
	for at, sum := range z {
		for k := range s.depth {
			sum.Add(sum, term.Mul(x[at/s.columns*s.depth+k], y[k*s.columns+at%s.columns]))
		}
	}
	return z
}

// integerBlock returns n entries of up to the given bits. The first two kinds make the largest sums of each sign.
func integerBlock(src testnum.Source, n, bits, kind int) []*big.Int {
	x := make([]*big.Int, n)
	for i := range x {
		switch x[i] = src.Below(bits); kind {
		case 0, 1:
			x[i] = testnum.Plus(testnum.Pow2(bits), -1)
		case 2:
			x[i] = src.Below(src.IntN(bits+1) * src.IntN(2))
		}
		if kind == 1 || kind > 1 && src.IntN(2) == 0 {
			x[i].Neg(x[i])
		}
	}
	return x
}

// checkMethods tries each method that takes the product, on a destination with old values, and counts them.
func checkMethods(t *testing.T, x, y []*big.Int, s shape, counts map[intMethod]int) {
	t.Helper()
	p, want := newIntProduct(x, y, s), slowIntProduct(x, y, s)
	plans := []intPlan{p.plan(), p.planDots()}
	if arith.WordBits == 64 && p.x.bits > 0 && p.y.bits > 0 {
		plans = append(plans, p.planLimbs(), p.planDigits(), p.planPrimes())
	}
	for _, plan := range plans {
		if math.IsInf(plan.cost, 1) {
			continue
		}
		counts[plan.method]++
		z := integerBlock(testnum.New(1), len(want), 130, 2)
		p.mulBy(&worker{ctx: t.Context()}, z, plan)
		if !sameIntegers(z, want) {
			t.Fatalf("method %d is wrong for the shape %v, with %d bits by %d", plan.method, s, p.x.bits, p.y.bits)
		}
	}
}

func TestEveryProductOfIntegers(t *testing.T) {
	src, counts := testnum.New(1), map[intMethod]int{}
	for round := range 1500 {
		s := shape{1 + src.IntN(7), 1 << src.IntN(4), 1 + src.IntN(9)}
		switch round % 50 {
		case 0:
			s = shape{13, 1 + src.IntN(20), 19} // several runs
		case 1:
			s = shape{2, primeDepth + []int{0, 1, primeDepth + 1}[round%3], 2}
		}
		bits := func() int { return 1 + src.IntN([]int{30, 66, 130, 700}[src.IntN(4)]) }
		x, y := integerBlock(src, s.rows*s.depth, bits(), round%4), integerBlock(src, s.depth*s.columns, bits(), round/4%4)
		checkMethods(t, x, y, s, counts)
		if n := min(s.rows, s.depth); round%3 == 0 {
			checkMethods(t, x[:n*n], x[:n*n], shape{n, n, n}, counts)
		}
	}
	for method := byDots; method <= byPrimes && arith.WordBits == 64; method++ {
		if counts[method] < 100 {
			t.Errorf("method %d has only %d cases", method, counts[method])
		}
	}
}

// The lengths end at the last that the primes take, and pass it.
func TestProductsOfLongIntegers(t *testing.T) {
	src, s := testnum.New(2), shape{2, 2, 3}
	most := int(math.Floor(maxPrimes*primeBits)) - 3
	for i, total := range []int{1400, 1500, 6000, most, most + 1} {
		x, y := integerBlock(src, 4, total/3, i%4), integerBlock(src, 6, total-total/3, i%4)
		checkMethods(t, x, y, s, map[intMethod]int{})
	}
	checkMethods(t, integerBlock(src, 4, 9, 3), integerBlock(src, 6, maxPooledWords*arith.WordBits+1, 1)[:2], shape{2, 2, 1}, map[intMethod]int{})
}

func TestSmallPrimes(t *testing.T) {
	for i, p := range smallPrimes() {
		if !new(big.Int).SetUint64(p).ProbablyPrime(0) || math.Log2(float64(p)) <= primeBits || i > 0 && p >= smallPrimes()[i-1] {
			t.Fatalf("prime %d is %d", i, p)
		}
	}
	residue := smallPrimes()[0]/2 + 2
	if primeDepth*residue*residue+residue > 1<<52 || maxDigits*residue<<digitBits > 1<<52 || maxPrimes+1 > maxDigits {
		t.Error("a sum may pass 2^52")
	}
}
