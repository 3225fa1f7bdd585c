package curve

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/internal/test/testnum"
)

var _ interface {
	binpow.Monoid[Point]
	binpow.Squarer[Point]
	binpow.Inverter[Point]
} = (*Curve)(nil)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func second[T any](_ T, err error) error { return err }

func num(n int) *big.Int { return big.NewInt(int64(n)) }

// byChord is a curve with the group law of the textbooks, on math/big.
type byChord struct{ *Curve }

func (c byChord) Square(pt Point) Point { return c.Mul(pt, pt) }

func (c byChord) Mul(p, q Point) Point {
	rise, run := new(big.Int), new(big.Int)
	switch {
	case p.IsInfinity():
		return q
	case q.IsInfinity():
		return p
	case p.x.Cmp(q.x) != 0:
		rise.Sub(q.y, p.y)
		run.Sub(q.x, p.x)
	case p.y.Cmp(q.y) == 0 && p.y.Sign() != 0:
		rise.Add(c.product(num(3), p.x, p.x), c.a)
		run.Lsh(p.y, 1)
	default: // the line is vertical
		return Point{}
	}
	slope := c.product(rise, run.ModInverse(run, c.p))
	x := c.product(slope, slope)
	c.reduce(x.Sub(x, p.x).Sub(x, q.x))
	y := new(big.Int).Sub(p.x, x)
	c.reduce(y.Mul(y, slope).Sub(y, p.y))
	return Point{curve: c.Curve, x: x, y: y}
}

// allPoints finds the points of a small curve by trying every pair.
func allPoints(t *testing.T, c *Curve, p, a, b int) []Point {
	t.Helper()
	points := []Point{{}}
	for i := range p * p {
		x, y := i/p, i%p
		pt, err := c.NewPoint(num(x), num(y))
		if on := (x*x*x+a*x+b-y*y)%p == 0; on != (err == nil) {
			t.Fatalf("p, a, b = %d, %d, %d: (%d, %d) gives %v", p, a, b, x, y, err)
		} else if on {
			points = append(points, pt)
		}
	}
	return points
}

// Small groups meet every special case all the time: points of order two, equal
// and opposite addends, and tables that hold infinity.
func TestEveryPointOfSmallCurves(t *testing.T) {
	src := testnum.New(1)
	primes := []int{5, 7, 11, 13}
	if testing.Short() {
		primes = primes[:2]
	}
	for _, p := range primes {
		for i := range p * p {
			a, b := i/p, i%p
			c, err := New(num(p), num(a), num(b))
			if singular := (4*a*a*a+27*b*b)%p == 0; singular != errors.Is(err, ErrSingular) {
				t.Fatalf("p, a, b = %d, %d, %d: %v", p, a, b, err)
			} else if singular {
				continue
			}
			points := allPoints(t, c, p, a, b)
			n := len(points)
			for _, pt := range points {
				multiples := []Point{{}}
				for k := range n {
					multiples = append(multiples, byChord{c}.Mul(multiples[k], pt))
					if got, want := c.Mul(points[k], pt), (byChord{c}).Mul(points[k], pt); !got.Equal(want) {
						t.Fatalf("p, a, b = %d, %d, %d: %v + %v = %v, want %v", p, a, b, points[k], pt, got, want)
					}
				}
				if got, want := c.Square(pt), (byChord{c}).Square(pt); !got.Equal(want) {
					t.Fatalf("p, a, b = %d, %d, %d: 2·%v = %v, want %v", p, a, b, pt, got, want)
				}
				if !multiples[n].IsInfinity() {
					t.Fatalf("p, a, b = %d, %d, %d: the order of %v does not divide %d", p, a, b, pt, n)
				}
				ks := []*big.Int{src.Below(60), src.Uniform(260)}
				for k := -2; k <= n+2; k++ {
					ks = append(ks, num(k))
				}
				for _, k := range ks {
					want := multiples[new(big.Int).Mod(k, num(n)).Int64()]
					if got := must(c.ScalarMult(pt, k)); !got.Equal(want) {
						t.Fatalf("p, a, b = %d, %d, %d: %v·%v = %v, want %v", p, a, b, k, pt, got, want)
					}
				}
			}
		}
	}
}

// Random curves of every length in words, with each kind of a.
func TestAgainstEngine(t *testing.T) {
	src := testnum.New(2)
	lengths := []int{3, 31, 63, 64, 65, 128, 129, 192, 255, 256, 319, 320, 384, 448, 511, 512, 513, 576, 577, 640}
	if testing.Short() {
		lengths = []int{3, 31, 64, 65, 129, 256, 513}
	}
	for _, bits := range lengths {
		p := src.Odd(bits)
		if bits%2 == 1 && bits > 200 { // just below a power of two
			for p = testnum.Plus(testnum.Pow2(bits), -1); !p.ProbablyPrime(0); {
				p.Sub(p, num(2))
			}
		}
		for !p.ProbablyPrime(0) {
			p = src.Odd(bits)
		}
		for i, a := range []*big.Int{num(0), num(-3), src.Uniform(bits), src.Below(bits)} {
			x, y := src.Uniform(bits), src.Uniform(bits)
			if i == 3 {
				y = num(0) // of order two
			}
			b := new(big.Int).Mul(x, x)
			b.Add(b, a).Mul(b, x).Sub(new(big.Int).Mul(y, y), b)
			c, err := New(p, a, b)
			if errors.Is(err, ErrSingular) {
				continue
			}
			pt := must(c.NewPoint(x, y))
			for _, k := range []*big.Int{src.Below(bits), new(big.Int).Neg(src.Uniform(bits + 70))} {
				before := new(big.Int).Set(k)
				got, want := must(c.ScalarMult(pt, k)), must(binpow.PowBig(byChord{c}, pt, k))
				if !got.Equal(want) || k.Cmp(before) != 0 {
					t.Fatalf("p, a, b = %v, %v, %v: %v·%v = %v, want %v", p, a, b, before, pt, got, want)
				}
			}
		}
	}
}

func TestSignedDigits(t *testing.T) {
	src := testnum.New(3)
	for range 2000 {
		k, width := src.Below(1+src.IntN(200)), 2+src.IntN(maxWidth-1)
		sum, last, nonzero := new(big.Int), k.BitLen()+1, 0
		for position, digit := range signedDigits(k, width) {
			if position >= last {
				t.Fatalf("%#x at width %d has a digit at %d after one at %d", k, width, position, last)
			}
			sum.Add(sum, new(big.Int).Lsh(num(digit), uint(position)))
			if last = position; digit == 0 && position == 0 {
				continue
			}
			if nonzero++; digit%2 == 0 || max(digit, -digit) >= 1<<(width-1) {
				t.Fatalf("%#x has the digit %d at width %d", k, digit, width)
			}
		}
		if sum.Cmp(k) != 0 || last != 0 || nonzero > k.BitLen()/width+1 {
			t.Fatalf("%#x at width %d: %d digits down to position %d, that sum to %#x", k, width, nonzero, last, sum)
		}
	}
}

// Of all strings of up to three bytes, just the encodings of the points are read.
func TestEncodings(t *testing.T) {
	const p, a, b = 17, -1, 0 // three points of order two, and p = 1 mod 16 for the square roots
	c := must(New(num(p), num(a), num(b)))
	valid := map[string]Point{}
	for _, pt := range allPoints(t, c, p, a, b) {
		valid[string(pt.Bytes())], valid[string(pt.BytesCompressed())] = pt, pt
	}
	for i := range 8 * 40 * 40 {
		for length := range 5 {
			data := []byte{byte(i / 1600), byte(i / 40 % 40), byte(i % 40), 0}[:length]
			got, err := c.ParsePoint(data)
			want, ok := valid[string(data)]
			if !got.Equal(want) || ok != (err == nil) || !ok && !errors.Is(err, ErrEncoding) && !errors.Is(err, ErrNotOnCurve) {
				t.Fatalf("%x gives %v, %v", data, got, err)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	c, other, one := must(New(num(17), num(2), num(2))), must(Named("P-256")), num(1)
	pt := must(c.NewPoint(num(5), one))
	for i, e := range []struct{ got, want error }{
		{second(New(num(2), one, one)), ErrNotPrime},
		{second(New(num(3), one, one)), ErrNotPrime},
		{second(New(num(0), one, one)), ErrNotPrime},
		{second(New(num(-17), one, one)), ErrNotPrime},
		{second(New(num(561), one, one)), ErrNotPrime},
		{second(New(num(17), num(-3), num(2))), ErrSingular},
		{second(New(num(17), nil, one)), ErrArgument},
		{second(Named("P-255")), ErrArgument},
		{second(c.NewPoint(one, one)), ErrNotOnCurve},
		{second(c.NewPoint(one, nil)), ErrArgument},
		{second(c.ScalarMult(pt, nil)), ErrArgument},
		{second(other.ScalarMult(pt, one)), ErrNotOnCurve},
		{second(other.Inverse(pt)), ErrNotOnCurve},
		{second(new(Curve).ScalarMult(pt, one)), ErrArgument},
		{second(new(Curve).NewPoint(one, one)), ErrArgument},
		{second((*Curve)(nil).ParsePoint([]byte{0})), ErrArgument},
		{second(must(New(num(17), num(-15), num(19))).ScalarMult(pt, one)), nil}, // the same curve
	} {
		if !errors.Is(e.got, e.want) {
			t.Errorf("case %d: got %v, want %v", i, e.got, e.want)
		}
	}
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, ErrNotOnCurve) {
			t.Errorf("Mul of a foreign point panicked with %v", err)
		}
	}()
	other.Mul(Point{}, pt)
}

func TestValuesAreNotShared(t *testing.T) {
	p, a, b, x, y := num(17), num(2), num(2), num(5), num(1)
	c := must(New(p, a, b))
	pt := must(c.NewPoint(x, y))
	p2, a2, b2 := c.Params()
	x2, y2 := pt.XY()
	for _, n := range []*big.Int{p, a, b, x, y, p2, a2, b2, x2, y2} {
		n.SetInt64(9)
	}
	if got := must(c.ScalarMult(pt, num(2))).Bytes(); !bytes.Equal(got, []byte{4, 6, 3}) {
		t.Errorf("got %x", got)
	}
}

func TestContext(t *testing.T) {
	c := must(New(num(17), num(2), num(2)))
	pt, k := must(c.NewPoint(num(5), num(1))), testnum.New(4).Exactly(100_001)
	var last uint64
	got, err := c.ScalarMultContext(t.Context(), pt, k, func(done, total uint64) {
		if done <= last || total != 100_001 {
			t.Fatalf("%d of %d after %d", done, total, last)
		}
		last = done
	})
	if want := binpow.Pow(c, pt, new(big.Int).Mod(k, num(19)).Uint64()); err != nil || !got.Equal(want) || last != 100_001 {
		t.Errorf("got %v, %v after %d doublings, want %v", got, err, last, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err = c.ScalarMultContext(ctx, pt, k, func(done, _ uint64) { last = done; cancel() })
	if !errors.Is(err, context.Canceled) || last != reportEvery {
		t.Errorf("got %v after %d doublings", err, last)
	}
}

func BenchmarkScalarMult(b *testing.B) {
	for _, name := range []string{"secp256k1", "P-256", "P-384", "P-521"} {
		c := must(Named(name))
		g, order := c.Generator()
		k := testnum.New(5).Uniform(order.BitLen() - 1)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(c.ScalarMult(g, k))
			}
		})
	}
}
