package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/chain"
)

// A square is a matrix of 2 × 2 words that wrap. Its product is about as cheap as any that a user would write.
type square [4]uint64

var squares = binpow.NewMonoid(square{1, 0, 0, 1}, func(x, y square) square {
	return square{x[0]*y[0] + x[1]*y[2], x[0]*y[1] + x[1]*y[3], x[2]*y[0] + x[3]*y[2], x[2]*y[1] + x[3]*y[3]}
})

var monoidCalls = slices.Concat([]call{
	inMonoid("binpow.Pow", []int{8, 64}, 0, func(x square, n *big.Int) (square, error) { return binpow.Pow(squares, x, n.Uint64()), nil }),
	inMonoid("binpow.PowBig, binpow.PowSemigroup", []int{64, 256, 100_000}, 100_000, func(x square, n *big.Int) (square, error) { return binpow.PowBig(squares, x, n) }),
	inMonoid("binpow.PowWith, binpow.PowContext", []int{64, 100_000}, 100_000, func(x square, n *big.Int) (square, error) {
		return binpow.PowWith(squares, x, n, binpow.SlidingWindow{Width: 4})
	}),
	{"binpow.Cheapest", "%d bits", []int{64, 100_000}, 100_000, 1, func(bits int) []entrant {
		n := seeded(bits)
		return []entrant{checkedEntrant(ourName, func() binpow.Method { return binpow.Cheapest(n) }, func(m binpow.Method) binpow.Counts { return must(binpow.Count(m, n)) })}
	}},
	{"chain.Search", "%d bits", []int{16, 256}, 100, 1, func(bits int) []entrant {
		n := seeded(bits)
		return []entrant{ // the lengths may differ, and have a table of their own
			checkedEntrant(ourName, func() *chain.Chain { return must(chain.Search(context.Background(), n, chain.Options{})) }, func(c *chain.Chain) *big.Int { return c.Values()[c.Len()] }),
			checkedEntrant("addchain", func() int { return must(addchainLength(n)) }, func(int) *big.Int { return n }),
		}
	}},
	{"chain.LowerBound", "%d bits", []int{64, 1600}, 1600, 1, func(bits int) []entrant {
		n := seeded(bits)
		return []entrant{goEntrant(ourName, func() int { return chain.LowerBound(n, false) })}
	}},
	{"chain.Chain.Values, chain.Chain.Steps", "%d bits", []int{64, 1600}, 1600, 2, func(bits int) []entrant {
		n := seeded(bits)
		c := must(chain.Search(context.Background(), n, chain.Options{Effort: 1}))
		return []entrant{goEntrant(ourName, func() uint64 { return uint64(len(c.Values())) + must(binpow.Count(c, n)).Total() })}
	}},
}, stepCalls())

// inMonoid returns a call beside the loop that a user would write instead.
func inMonoid(names string, sizes []int, usual int, ours func(x square, n *big.Int) (square, error)) call {
	return call{names, "2 × 2 words, an exponent of %d bits", sizes, usual, 1, func(bits int) []entrant {
		x, n := square{1, 1, 1, 0}, seeded(bits)
		return []entrant{
			goEntrant(ourName, func() square { return must(ours(x, n)) }),
			goEntrant("a plain loop", func() square {
				z := x
				for i := n.BitLen() - 2; i >= 0; i-- {
					if z = squares.Mul(z, z); n.Bit(i) == 1 {
						z = squares.Mul(z, x)
					}
				}
				return z
			}),
		}
	}}
}

func stepCalls() (list []call) {
	for _, m := range []binpow.Method{
		binpow.LeftToRight{}, binpow.RightToLeft{}, binpow.Halving{}, binpow.Ladder{},
		binpow.FixedWindow{Width: 4}, binpow.SlidingWindow{Width: 4}, binpow.NAF{Width: 4},
	} {
		list = append(list, call{fmt.Sprintf("%T.Steps, binpow.Count", m), "%d bits", []int{64, 100_000}, 100_000, 1, func(bits int) []entrant {
			return countEntrants(m, seeded(bits))
		}})
	}
	return append(list, call{"binpow.Repeated.Steps", "the exponent %d", []int{100, 100_000}, 100_000, 1, func(n int) []entrant {
		return countEntrants(binpow.Repeated{}, big.NewInt(int64(n)))
	}})
}

func countEntrants(m binpow.Method, n *big.Int) []entrant {
	return []entrant{goEntrant(ourName, func() binpow.Counts { return must(binpow.Count(m, n)) })}
}
