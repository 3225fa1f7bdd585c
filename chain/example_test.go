package chain_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/chain"
)

func ExampleSearch() {
	n := big.NewInt(15)
	c, err := chain.Search(context.Background(), n, chain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Values(), c.Shortest())

	product := binpow.NewMonoid(1, func(x, y int) int { return x * y })
	fmt.Println(binpow.PowWith(product, 2, n, c))
	// Output:
	// [1 2 3 6 12 15] true
	// 32768 <nil>
}

func ExampleLowerBound() {
	fmt.Println(chain.LowerBound(big.NewInt(31), false), chain.LowerBound(big.NewInt(31), true))
	// Output: 7 5
}
