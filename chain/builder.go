package chain

import (
	"math/big"

	"github.com/binpow/binpow"
)

// A builder collects the links of a chain, and makes no number twice.
type builder struct {
	values []*big.Int
	links  []Link
	places map[string]int
}

func newBuilder() *builder {
	return &builder{values: []*big.Int{big.NewInt(1)}, places: map[string]int{"\x01": 0}}
}

// link returns the place of the number that l makes, which must be positive.
func (b *builder) link(l Link) int {
	z := new(big.Int)
	if z.Add(b.values[l.X], b.values[l.Y]); l.Subtract {
		z.Sub(b.values[l.X], b.values[l.Y])
	}
	key := string(z.Bytes())
	if _, ok := b.places[key]; !ok {
		b.places[key], b.values, b.links = len(b.values), append(b.values, z), append(b.links, l)
	}
	return b.places[key]
}

func (b *builder) add(x, y int) int { return b.link(Link{X: x, Y: y}) }

func (b *builder) shift(x, by int) int {
	for range by {
		x = b.add(x, x)
	}
	return x
}

// finish returns the chain for the number at a place, with only the links that lead to it.
func (b *builder) finish(last int) *Chain {
	needed := make([]bool, last+1)
	needed[last] = true
	for i := last; i > 0; i-- {
		if l := b.links[i-1]; needed[i] {
			needed[l.X], needed[l.Y] = true, true
		}
	}
	c, moved := &Chain{values: b.values[:1:1]}, make([]int, last+1)
	for i := 1; i <= last; i++ {
		if l := b.links[i-1]; needed[i] {
			moved[i], c.values = len(c.values), append(c.values, b.values[i])
			c.links = append(c.links, Link{moved[l.X], moved[l.Y], l.Subtract})
		}
	}
	c.allocate()
	return c
}

// fromMethod returns the chain of a method that takes n and needs no inverse. The
// places of a builder are a monoid, whose identity no positive exponent asks for.
func fromMethod(method binpow.Method, n *big.Int) *Chain {
	b := newBuilder()
	last, _ := binpow.PowWith(binpow.NewMonoid(-1, b.add), 0, n, method)
	return b.finish(last)
}
