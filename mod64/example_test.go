package mod64_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow/mod64"
)

func ExampleExp() {
	fmt.Println(mod64.Exp(7, 100, 13))
	// Output: 9
}

func ExampleMul() {
	const x, m = 1 << 40, 1<<61 - 1
	fmt.Println(mod64.Mul(x, x, m), mod64.MulPeasant(x, x, m), mod64.MulMontgomery(x, x, m))
	fmt.Println(mod64.MulPlain(x, x, m))
	// Output:
	// 524288 524288 524288
	// 0 mod64: the product overflows 64 bits
}

func ExampleInverse() {
	fmt.Println(mod64.Inverse(7, 15))
	fmt.Println(mod64.Inverse(6, 15))
	// Output:
	// 13 <nil>
	// 0 binpow: no inverse exists
}

func ExampleInverseFermat() {
	fmt.Println(mod64.InverseFermat(7, 13))
	fmt.Println(mod64.InverseFermat(7, 15))
	// Output:
	// 2 <nil>
	// 0 mod64: the modulus is not prime
}

func ExampleReduce() {
	fmt.Println(mod64.Exp(mod64.Reduce(-3, 11), 20, 11))
	// Output: 1
}

func ExampleReduceBig() {
	fmt.Println(mod64.ReduceBig(new(big.Int).Lsh(big.NewInt(-1), 100), 1000))
	// Output: 624
}

// The binomial coefficient C(50, 25) mod a prime.
func ExampleModulus() {
	m, err := mod64.NewModulus(1e9 + 7)
	if err != nil {
		log.Fatal(err)
	}
	above, below := m.One(), m.One()
	for i := range uint64(25) {
		above, below = m.Mul(above, 50-i), m.Mul(below, i+1)
	}
	fmt.Println(m.Mul(above, m.Exp(below, m.Value()-2)))
	// Output: 605552882
}
