package poly_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow/poly"
)

// Mod x^2 - x - 1, x^n is F(n-1) + F(n)·x, where F is Fibonacci's sequence.
func Example() {
	const m = 1e9 + 7
	mod, err := poly.NewModulus(m, []uint64{m - 1, m - 1, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(mod.Pow([]uint64{0, 1}, big.NewInt(1e18)))
	// Output: [470273943 209783453] <nil>
}

// The triangular numbers are the coefficients of 1/(1 - x)^3.
func ExampleNewSeries() {
	const m = 998244353
	series, err := poly.NewSeries(m, 6)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(series.Pow([]uint64{1, m - 1}, big.NewInt(-3)))
	// Output: [1 3 6 10 15 21] <nil>
}

// In the field of AES, {53}^254 is its inverse, {CA}. The lowest bit comes first.
func ExampleNewField() {
	field, err := poly.NewField(2, []uint64{1, 1, 0, 1, 1, 0, 0, 0, 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(field.Pow([]uint64{1, 1, 0, 0, 1, 0, 1}, big.NewInt(254)))

	_, err = poly.NewField(2, []uint64{1, 0, 1})
	fmt.Println(err)
	// Output:
	// [0 1 0 1 0 0 1 1] <nil>
	// poly: the polynomial is not irreducible: it has a factor of degree at most 1
}
