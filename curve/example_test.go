package curve_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/curve"
)

func ExampleCurve_ScalarMult() {
	// y² = x³ + 2x + 2 mod 17, which has 19 points.
	c, err := curve.New(big.NewInt(17), big.NewInt(2), big.NewInt(2))
	if err != nil {
		log.Fatal(err)
	}
	pt, err := c.NewPoint(big.NewInt(5), big.NewInt(1))
	if err != nil {
		log.Fatal(err)
	}
	for _, k := range []int64{2, -1, 19} {
		fmt.Println(c.ScalarMult(pt, big.NewInt(k)))
	}
	// Output:
	// (6, 3) <nil>
	// (5, 16) <nil>
	// infinity <nil>
}

func ExampleNamed() {
	c, err := curve.Named("secp256k1")
	if err != nil {
		log.Fatal(err)
	}
	g, _ := c.Generator()
	fmt.Printf("%x\n", c.Square(g).BytesCompressed())
	// Output: 02c6047f9441ed7d6d3045406e95c07cd85c778e4b8cef3ca7abac09b95c709ee5
}

func ExampleCurve_ParsePoint() {
	c, _ := curve.New(big.NewInt(17), big.NewInt(2), big.NewInt(2))
	fmt.Println(c.ParsePoint([]byte{2, 5}))
	fmt.Println(c.ParsePoint([]byte{4, 5, 2}))
	// Output:
	// (5, 16) <nil>
	// infinity curve: the point is not on the curve
}

// In the monoid, a product is a sum and a power is a multiple.
func ExampleCurve_Mul() {
	c, _ := curve.New(big.NewInt(17), big.NewInt(2), big.NewInt(2))
	pt, _ := c.NewPoint(big.NewInt(5), big.NewInt(1))
	fmt.Println(c.Mul(pt, c.Square(pt)), binpow.Pow(c, pt, 3))
	// Output: (10, 6) (10, 6)
}
