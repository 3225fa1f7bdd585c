package explain

import (
	"math/big"
	"strconv"

	"github.com/binpow/binpow"
)

// repeatedSteps is binpow.Count(binpow.Repeated{}, n).Total() for n of any
// size: |n| - 1 multiplications, after an inversion if n is negative.
func repeatedSteps(n *big.Int) *big.Int {
	if n.Sign() > 0 {
		return new(big.Int).Sub(n, big.NewInt(1))
	}
	return new(big.Int).Neg(n)
}

// compare prices every method, in the problem's width if the method takes it.
func (n *narrator) compare(p Problem) []Cost {
	var costs []Cost
	for _, m := range methods {
		if m.engine == nil {
			continue
		}
		plan, err := choose(m.Name, p.Width, p.Exp)
		if err != nil {
			plan, err = choose(m.Name, 0, p.Exp)
		}
		if err == nil { // every method takes its default width, but a chain has a limit
			costs = append(costs, n.cost(plan))
		}
	}
	return costs
}

func (n *narrator) cost(p plan) Cost {
	if p.pastRepeating(n.exp) {
		inversions := "0"
		if n.exp.Sign() < 0 {
			inversions = "1"
		}
		return Cost{
			Method: p.Name, Squarings: "0", Inversions: inversions,
			Multiplications: n.number(repeatedSteps(new(big.Int).Abs(n.exp))),
			Total:           n.number(repeatedSteps(n.exp)),
			Obstacle:        "stops at an exponent of " + grouped(binpow.MaxRepeated),
		}
	}
	c, _ := p.count(n.exp) // which fails only past repeating
	text := func(count uint64) string { return strconv.FormatUint(count, 10) }
	cost := Cost{p.Name, p.width, text(c.Squarings), text(c.Multiplications), text(c.Inversions), text(c.Total), ""}
	if c.Inversions > 0 && !n.invertible() {
		cost.Obstacle = "the base has no inverse"
	}
	return cost
}
