package perm_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/perm"
)

func ExamplePerm_Pow() {
	p, err := perm.New([]int{1, 2, 0, 4, 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Cycles(), p.Order())
	fmt.Println(p.Pow(big.NewInt(-1_000_001)))
	// Output:
	// [[0 1 2] [3 4]] 6
	// [1 2 0 4 3] <nil>
}

func ExamplePerm_Compose() {
	p, notation, _ := perm.Parse("(1 2)", perm.FromOne)
	q, _, _ := perm.Parse("(2 3)", perm.FromOne)
	fmt.Println(notation.Format(p.Compose(q))) // q takes 3 to 2, and then p takes 2 to 1
	// Output: (1 2 3)
}

func ExampleParse() {
	p, notation, err := perm.Parse("[2, 3, 1]", perm.Detect)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(notation.Format(p.Inverse()))
	notation.Form = perm.Cycles
	fmt.Println(notation.Format(p))
	// Output:
	// [3,1,2]
	// (1,2,3)
}

// Eight perfect shuffles restore a deck of 52 cards.
func ExampleGroup() {
	images := make([]int, 52)
	for i := range images {
		images[i] = 2*i%52 + i/26
	}
	shuffle, _ := perm.New(images)
	fmt.Println(binpow.Pow(perm.Group{}, shuffle, 8).Equal(perm.Perm{}))
	// Output: true
}
