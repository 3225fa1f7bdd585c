package modexp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/binpow/binpow/modexp"
)

func ExampleExp() {
	x, y, m := big.NewInt(7), big.NewInt(100), big.NewInt(13)
	fmt.Println(modexp.Exp(new(big.Int), x, y, m))
	// Output: 9
}

func ExampleInverse() {
	fmt.Println(modexp.Inverse(nil, big.NewInt(7), big.NewInt(13)))
	fmt.Println(modexp.Inverse(nil, big.NewInt(2), big.NewInt(10)))
	// Output:
	// 2
	// <nil>
}

func ExampleModulus() {
	m, err := modexp.NewModulus(big.NewInt(1000))
	if err != nil {
		panic(err)
	}
	z := new(big.Int)
	for _, y := range []int64{10, 100, -1} {
		if _, err := m.Exp(z, big.NewInt(2), big.NewInt(y)); errors.Is(err, modexp.ErrNoInverse) {
			fmt.Println("2 has no inverse")
			continue
		}
		fmt.Println(z)
	}
	// Output:
	// 24
	// 376
	// 2 has no inverse
}

func ExampleModulus_ExpContext() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	// Fermat's test, on the Mersenne prime 2^1279 - 1.
	one := big.NewInt(1)
	p := new(big.Int).Sub(new(big.Int).Lsh(one, 1279), one)
	m, err := modexp.NewModulus(p)
	if err != nil {
		panic(err)
	}
	var percent uint64
	z, err := m.ExpContext(ctx, nil, big.NewInt(3), new(big.Int).Sub(p, one), func(done, total uint64) {
		percent = 100 * done / total
	})
	fmt.Println(z, err, percent)
	// Output: 1 <nil> 100
}
