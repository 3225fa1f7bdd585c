package binpow_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow"
)

func ExamplePow_strings() {
	concat := binpow.NewMonoid("", func(x, y string) string { return x + y })
	fmt.Println(binpow.Pow(concat, "na", 8))
	// Output: nananananananana
}

func ExamplePow_float64() {
	product := binpow.NewMonoid(1.0, func(x, y float64) float64 { return x * y })
	fmt.Printf("%.4f\n", binpow.Pow(product, 1+1e-6, 1e6))
	// Output: 2.7183
}

// An affine is the function t → a·t + b, mod 2^64.
type affine struct{ a, b uint64 }

// composition multiplies functions by applying one after the other, which does
// not commute.
type composition struct{}

func (composition) One() affine            { return affine{1, 0} }
func (composition) Mul(f, g affine) affine { return affine{f.a * g.a, f.a*g.b + f.b} }

func (c composition) Inverse(f affine) (affine, error) {
	if f.a%2 == 0 {
		return affine{}, errors.New("an even multiplier loses a bit")
	}
	return binpow.Pow(c, f, 1<<64-1), nil // f^(2^64) is the identity
}

// A random number generator jumps 10^18 steps ahead, and back again.
func Example_ownType() {
	next, seed := affine{6364136223846793005, 1442695040888963407}, uint64(42)

	ahead := binpow.Pow(composition{}, next, 1e18)
	back, err := binpow.PowBig(composition{}, next, big.NewInt(-1e18))
	if err != nil {
		log.Fatal(err)
	}
	state := ahead.a*seed + ahead.b
	fmt.Println(state != seed, back.a*state+back.b)
	// Output: true 42
}

func ExamplePowBig() {
	lastDigits := binpow.NewMonoid(1, func(x, y int) int { return x * y % 1000 })
	googol, _ := new(big.Int).SetString(fmt.Sprintf("1%0100d", 0), 10)
	fmt.Println(binpow.PowBig(lastDigits, 2, googol))
	// Output: 376 <nil>
}

func ExamplePowWith() {
	product := binpow.NewMonoid(1, func(x, y int) int { return x * y })
	fmt.Println(binpow.PowWith(product, 3, big.NewInt(13), binpow.Ladder{}))
	// Output: 1594323 <nil>
}

// commaJoin has no identity, since every product gains a comma.
type commaJoin struct{}

func (commaJoin) Mul(x, y string) string { return x + ", " + y }

func ExamplePowSemigroup() {
	fmt.Println(binpow.PowSemigroup(commaJoin{}, "?", big.NewInt(5)))
	// Output: ?, ?, ?, ?, ? <nil>
}

// Under addition the powers of 1 are the exponents themselves, which shows the
// path that a method takes.
func ExamplePowContext() {
	addition := binpow.NewMonoid(0, func(x, y int) int { return x + y })
	_, err := binpow.PowContext(context.Background(), addition, 1, big.NewInt(26), binpow.Options[int]{
		Method:  binpow.LeftToRight{},
		Observe: func(step binpow.Step, z int) { fmt.Println(step.Op, z) },
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// copy 1
	// square 2
	// multiply 3
	// square 6
	// square 12
	// multiply 13
	// square 26
}

func ExampleCount() {
	n := big.NewInt(10_000_000_000)
	for _, method := range []binpow.Method{binpow.Repeated{}, binpow.LeftToRight{}} {
		counts, err := binpow.Count(method, n)
		fmt.Println(counts.Total(), err)
	}
	// Output:
	// 9999999999 <nil>
	// 43 <nil>
}

func ExampleCheapest() {
	fmt.Printf("%#v\n", binpow.Cheapest(big.NewInt(15)))
	// Output: binpow.SlidingWindow{Width:2}
}
