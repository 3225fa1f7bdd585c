package recurrence_test

import (
	"fmt"
	"math/big"

	"github.com/binpow/binpow/recurrence"
)

// The towers of Hanoi take a(i) = 2·a(i-1) + 1 moves.
func ExampleRecurrence_Term() {
	hanoi := recurrence.Recurrence{
		Coeffs:   []*big.Int{big.NewInt(2)},
		Init:     []*big.Int{big.NewInt(0)},
		Constant: big.NewInt(1),
	}
	fmt.Println(hanoi.Term(big.NewInt(64), nil))
	fmt.Println(hanoi.Term(big.NewInt(1e18), big.NewInt(1000)))
	// Output:
	// 18446744073709551615 <nil>
	// 375 <nil>
}

func ExampleFind() {
	var pell []*big.Int
	for _, x := range []int64{0, 1, 2, 5, 12, 29} {
		pell = append(pell, big.NewInt(x))
	}
	r, confirmed, err := recurrence.Find(pell, big.NewInt(1e9+7))
	fmt.Println(r.Coeffs, r.Init, confirmed, err)
	// Output: [2 1] [0 1] true <nil>
}

func ExampleFibonacci() {
	fmt.Println(recurrence.Fibonacci(big.NewInt(-10), nil))
	fmt.Println(recurrence.Fibonacci(big.NewInt(1e18), big.NewInt(1e9+7)))
	// Output:
	// -55 <nil>
	// 209783453 <nil>
}
