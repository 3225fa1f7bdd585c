package gf2

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/test/testnum"
)

// The slow methods work a bit at a time, on polynomials that are held in integers.

func slowMul(x, y *big.Int) *big.Int {
	z, row := new(big.Int), new(big.Int)
	for i := range y.BitLen() {
		if y.Bit(i) == 1 {
			z.Xor(z, row.Lsh(x, uint(i)))
		}
	}
	return z
}

func slowDivide(a, b *big.Int) (q, r *big.Int) {
	q, r = new(big.Int), new(big.Int).Set(a)
	for row := new(big.Int); r.BitLen() >= b.BitLen(); {
		s := r.BitLen() - b.BitLen()
		q.SetBit(q, s, 1)
		r.Xor(r, row.Lsh(b, uint(s)))
	}
	return q, r
}

func wordsOf(x *big.Int) []uint64 {
	z := make([]uint64, wordsFor(x.BitLen()))
	for i, w := range x.Bits() {
		z[i*bits.UintSize/64] |= uint64(w) << (i * bits.UintSize % 64)
	}
	return z
}

func expect(t *testing.T, name string, got []uint64, want *big.Int, operands ...*big.Int) {
	t.Helper()
	if !slices.Equal(got, wordsOf(want)) {
		t.Fatalf("%s of %x is %x, want %x", name, operands, got, wordsOf(want))
	}
}

func TestKernelsAgainstTwins(t *testing.T) {
	src := testnum.New(1)
	random := func(n int) []uint64 { return wordsOf(src.Exactly(64 * n)) }
	for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 2048, 2049, 4099} {
		// A word on each side of every destination must stay as it was.
		check := func(name string, length int, kernel, twin func(z []uint64)) {
			got := random(length + 2)
			want := slices.Clone(got)
			kernel(got[1 : 1+length])
			if twin(want[1 : 1+length]); !slices.Equal(got, want) {
				t.Errorf("%s differs from its twin, from %d words to %d", name, n, length)
			}
		}
		x, coeffs := random(n), random(64*n)
		for k := 1; k <= 5; k++ {
			y := random(k)
			check("addMul", n+k, func(z []uint64) { addMul(z, x, y) }, func(z []uint64) { addMulGo(z, x, y) })
		}
		check("spread", 2*n, func(z []uint64) { spread(z, x) }, func(z []uint64) { spreadGo(z, x) })
		check("pack", n, func(z []uint64) { pack(z, coeffs) }, func(z []uint64) { packGo(z, coeffs) })
		check("unpack", 64*n, func(z []uint64) { unpack(z, x) }, func(z []uint64) { unpackGo(z, x) })
	}
}

func TestProductsAndQuotients(t *testing.T) {
	src := testnum.New(2)
	for i := range 400 {
		limit := []int{70, 300, 2000, 64 * 5 * karatsubaWords()}[i%4]
		x, y := src.Below(1+src.IntN(limit)), src.Exactly(1+src.IntN(limit))
		expect(t, "Mul", Mul(wordsOf(x), wordsOf(y)), slowMul(x, y), x, y)
		q, _ := slowDivide(x, y)
		expect(t, "Quo", Quo(wordsOf(x), wordsOf(y)), q, x, y)

		k := 1 + src.IntN(limit)
		y.SetBit(y, 0, 1)
		expect(t, "y/y", cut(Mul(SeriesInverse(wordsOf(y), k), wordsOf(y)), k), big.NewInt(1), y)
		expect(t, "Pack", Pack(Unpack(wordsOf(x), k)), new(big.Int).Mod(x, testnum.Pow2(k)), x)
	}
}

func TestResidues(t *testing.T) {
	src := testnum.New(3)
	for _, d := range []int{0, 1, 8, 63, 64, 65, 127, 128, 129, 192, 233, 571, 1024, 1500, 64*4*karatsubaWords() + 100} {
		sparse := func(degrees ...int) *big.Int {
			f := new(big.Int)
			for _, k := range degrees {
				f.SetBit(f, max(k, 0), 1)
			}
			return f
		}
		for _, f := range []*big.Int{
			sparse(d), sparse(d, 0), sparse(d, d/2, 0), sparse(d, min(d/2+1, d), 0), sparse(d, d-1, 0), sparse(d, d*9/10, d/3, d/7, 0),
			src.Exactly(d + 1), new(big.Int).SetBit(src.Uniform(d), d, 1), new(big.Int).SetBit(src.Uniform(d/2), d, 1),
		} {
			w := NewModulus(wordsOf(f)).NewWorker()
			mod := func(x *big.Int) *big.Int { _, r := slowDivide(x, f); return r }
			x, y := src.Uniform(3*d+200), src.Below(1+src.IntN(d+1))
			z := w.Enter(wordsOf(x))
			want := mod(x)
			expect(t, "the remainder", w.Leave(z), want, x, f)
			w.Mul(z, z, w.Enter(wordsOf(y)))
			w.Mul(z, z, z)
			w.MulX(z)
			want = mod(slowMul(want, y))
			expect(t, "(a·b)²·x", w.Leave(z), mod(want.Lsh(slowMul(want, want), 1)), x, y, f)
		}
	}
}

func TestEuclid(t *testing.T) {
	src := testnum.New(4)
	for range 300 {
		a := src.Exactly(2 + src.IntN(600))
		b, goal := src.Below(a.BitLen()-1), src.IntN(2)*src.IntN(a.BitLen())
		want := [][2]*big.Int{{a, b}, {src.Below(100), src.Below(200)}}
		got := [][2][]uint64{{wordsOf(a), wordsOf(b)}, {wordsOf(want[1][0]), wordsOf(want[1][1])}}
		for Euclid(goal, got); want[0][1].BitLen() > goal; {
			q, _ := slowDivide(want[0][0], want[0][1])
			for i, p := range want {
				want[i] = [2]*big.Int{p[1], new(big.Int).Xor(p[0], slowMul(p[1], q))}
			}
		}
		for i := range 4 {
			expect(t, "Euclid", got[i/2][i%2], want[i/2][i%2], a, b)
		}
	}
}

// slowOrder is the Berlekamp–Massey algorithm on the products of the rules with s.
func slowOrder(s *big.Int, count int) (order int) {
	rule, old := s, new(big.Int).Lsh(s, 1)
	for i := range count {
		if before := rule; rule.Bit(i) == 1 {
			if rule = new(big.Int).Xor(rule, old); 2*order <= i {
				old, order = before, i+1-order
			}
		}
		old = new(big.Int).Lsh(old, 1)
	}
	return order
}

func TestShortestRule(t *testing.T) {
	src := testnum.New(5)
	for i := range 300 {
		count, last := 1+src.IntN([]int{70, 300, 3000}[i%3]), 0
		s := src.Below(count)
		q, order := ShortestRule(wordsOf(s), count, func(done int) bool { last = done; return true })
		misses := Rsh(cut(Mul(q, wordsOf(s)), count), order)
		if order != slowOrder(s, count) || len(misses) > 0 || q[0]&1 == 0 || Len(q) > order+1 || last != count {
			t.Fatalf("%d terms of %x: got the rule %x of order %d, after %d", count, s, q, order, last)
		}
	}
}
