// Package chain finds short addition chains: ways to reach x^n, for one fixed n,
// in the fewest multiplications. The binary method takes six for x^15, and the
// chain 1, 2, 3, 6, 12, 15 takes five.
//
// For a small n, [Search] proves its chain shortest. For a long one it has a good
// chain at once, and improves it for as long as it is given. A [Chain] is a
// [binpow.Method], so it runs in any monoid.
package chain

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/binpow/binpow"
)

// MaxBits is the length of the longest exponent that is searched.
const MaxBits = 1 << 14

var (
	// ErrExponent reports an exponent below 1 or longer than [MaxBits], or one that
	// is not the chain's own. It is [binpow.ErrExponent].
	ErrExponent = binpow.ErrExponent
	// ErrArgument reports an option that is negative or not finite.
	ErrArgument = errors.New("chain: invalid argument")
)

// A Link makes a number of a chain from two earlier ones, given by their places
// from 0. It is a doubling, and so a squaring, if they are the same.
type Link struct {
	X, Y     int
	Subtract bool // X - Y in place of X + Y
}

// A Chain is a list of numbers from 1 to an exponent, in which each is the sum or
// the difference of two before it. It is immutable, and has been verified.
type Chain struct {
	values   []*big.Int
	links    []Link // links[i] makes values[i+1]
	shortest bool

	steps     []binpow.Step
	registers int
}

// Len returns the number of links.
func (c *Chain) Len() int { return len(c.links) }

// Links returns the link for each number after the first.
func (c *Chain) Links() []Link { return slices.Clone(c.links) }

// Values returns the numbers, in the order in which they are computed.
func (c *Chain) Values() []*big.Int {
	values := make([]*big.Int, len(c.values))
	for i, v := range c.values {
		values[i] = new(big.Int).Set(v)
	}
	return values
}

// Counts returns the cost of the chain. A subtraction is an inversion and a multiplication.
func (c *Chain) Counts() (counts binpow.Counts) {
	for _, l := range c.links {
		if l.X == l.Y {
			counts.Squarings++
			continue
		}
		if counts.Multiplications++; l.Subtract {
			counts.Inversions++
		}
	}
	return counts
}

// Shortest reports whether it is proved that no chain for the exponent has fewer
// links. If subtraction was allowed, that covers chains with subtraction too.
func (c *Chain) Shortest() bool { return c.shortest }

// Registers returns how many values its steps hold at once, x and the result included.
func (c *Chain) Registers() int { return c.registers }

// Steps implements [binpow.Method], for the chain's own exponent only.
func (c *Chain) Steps(n *big.Int) (iter.Seq[binpow.Step], error) {
	if len(c.values) == 0 || n.Cmp(c.values[len(c.values)-1]) != 0 {
		return nil, fmt.Errorf("%w: the chain is for another exponent", ErrExponent)
	}
	return slices.Values(c.steps), nil
}

// allocate turns the links into steps. A register is free again after the last
// link that reads it, so their number is the least for this order of links.
func (c *Chain) allocate() {
	lastUse, home, busy := make([]int, len(c.values)), make([]int, len(c.values)), []bool{true}
	for i, l := range c.links {
		lastUse[l.X], lastUse[l.Y] = i, i
	}
	take := func() int {
		free := slices.Index(busy, false)
		if free < 0 {
			free, busy = len(busy), append(busy, false)
		}
		busy[free] = true
		return free
	}
	release := func(value, link int) { busy[home[value]] = lastUse[value] > link }
	for i, l := range c.links {
		step := binpow.Step{Op: binpow.Multiply, X: home[l.X], Y: home[l.Y], Bit: binpow.NoBit}
		release(l.Y, i)
		if l.Subtract {
			inverse := take()
			c.steps = append(c.steps, binpow.Step{Op: binpow.Invert, Z: inverse, X: step.Y, Bit: binpow.NoBit})
			step.Y, busy[inverse] = inverse, false
		} else if l.X == l.Y {
			step.Op, step.Y = binpow.Square, 0
		}
		release(l.X, i)
		step.Z = take() // at the end all are free, so the result goes to register 0
		c.steps, home[i+1] = append(c.steps, step), step.Z
	}
	c.registers = len(busy)
}

// verify checks each link, and then runs the steps in the root engine, which shares
// nothing with the search. Under addition the power of 1 must be n itself.
func (c *Chain) verify(n *big.Int) error {
	var sum big.Int
	for i, l := range c.links {
		if sum.Add(c.values[l.X], c.values[l.Y]); l.Subtract {
			sum.Sub(c.values[l.X], c.values[l.Y])
		}
		if max(l.X, l.Y) > i || sum.Cmp(c.values[i+1]) != 0 {
			return fmt.Errorf("chain: internal error: link %d of the chain for %v is wrong", i+1, n)
		}
	}
	if reached, err := binpow.PowWith(integers{}, big.NewInt(1), n, c); err != nil || reached.Cmp(n) != 0 {
		return errors.Join(fmt.Errorf("chain: internal error: the chain for %v reaches %v", n, reached), err)
	}
	return nil
}

// integers is the group under addition.
type integers struct{}

func (integers) One() *big.Int                        { return new(big.Int) }
func (integers) Mul(x, y *big.Int) *big.Int           { return new(big.Int).Add(x, y) }
func (integers) Inverse(x *big.Int) (*big.Int, error) { return new(big.Int).Neg(x), nil }
