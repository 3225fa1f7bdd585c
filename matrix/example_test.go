package matrix_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow/matrix"
)

// Fibonacci numbers mod a prime.
func ExampleMod64() {
	step, err := matrix.FromRows([][]uint64{{1, 1}, {1, 0}})
	if err != nil {
		log.Fatal(err)
	}
	algebra, err := matrix.Mod64(2, 1e9+7)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(algebra.Pow(step, big.NewInt(1e18)))
	// Output: [[680057396 209783453] [209783453 470273943]] <nil>
}

// The cheapest trips of exactly five legs.
func ExampleMinPlus() {
	const none = matrix.NoPath
	fares, err := matrix.FromRows([][]matrix.Weight{{none, 1, 9}, {none, none, 2}, {3, none, none}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matrix.MinPlus(3).Pow(fares, big.NewInt(5)))
	// Output: [[18 25 9] [11 18 26] [27 10 18]] <nil>
}

// A Markov chain, two steps on from its first state.
func ExampleAlgebra_PowVector() {
	chain, err := matrix.View([]float64{0.5, 0.25, 0.5, 0.75}, 2, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matrix.Float64(2).PowVector(chain, big.NewInt(2), []float64{1, 0}))
	// Output: [0.375 0.625] <nil>
}
