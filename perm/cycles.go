package perm

import (
	"fmt"
	"math/big"
	"slices"
)

// Cycles returns the cycles of p that have two entries or more. Each starts at
// its least entry, and they come in the order of those.
func (p Perm) Cycles() [][]int {
	var cycles [][]int
	entries, seen := make([]int, 0, p.Len()), make([]bool, p.Len())
	for first, image := range p.images {
		if seen[first] || image == first {
			continue
		}
		start := len(entries)
		for i := first; !seen[i]; i = p.images[i] {
			entries, seen[i] = append(entries, i), true
		}
		cycles = append(cycles, slices.Clip(entries[start:]))
	}
	return cycles
}

// Order returns the least n ≥ 1 for which p^n is the identity.
func (p Perm) Order() *big.Int { return lcm(distinctLengths(p.Cycles())) }

// distinctLengths returns fewer than √(2n) lengths for cycles of n entries in all.
func distinctLengths(cycles [][]int) map[int]bool {
	lengths := make(map[int]bool)
	for _, cycle := range cycles {
		lengths[len(cycle)] = true
	}
	return lengths
}

func lcm(numbers map[int]bool) *big.Int {
	z := big.NewInt(1)
	var x, gcd big.Int
	for n := range numbers {
		gcd.GCD(nil, nil, z, x.SetInt64(int64(n)))
		z.Mul(z, x.Quo(&x, &gcd))
	}
	return z
}

// Pow returns p^n, of the same length as p, for any integer n.
//
// It takes time linear in p.Len(). A long n adds one
// division by the order of p, which for a million entries is below 2^5700.
func (p Perm) Pow(n *big.Int) (Perm, error) {
	if n == nil {
		return Perm{}, fmt.Errorf("%w: the exponent is nil", ErrArgument)
	}
	if n.BitLen() <= shortPowerBits && n.Sign() != 0 {
		return p.shortPow(n.Int64()), nil
	}
	cycles := p.Cycles()
	lengths := distinctLengths(cycles)
	n = new(big.Int).Mod(n, lcm(lengths))
	turns := make(map[int]int, len(lengths))
	var turn big.Int
	for length := range lengths {
		turns[length] = int(turn.Mod(n, big.NewInt(int64(length))).Int64())
	}

	images := slices.Clone(p.images) // right already for the fixed points
	for _, cycle := range cycles {
		to := turns[len(cycle)]
		for _, i := range cycle {
			images[i] = cycle[to]
			if to++; to == len(cycle) {
				to = 0
			}
		}
	}
	return Perm{images}, nil
}

// shortPowerBits is the longest exponent for shortPow. A walk along a cycle waits for each
// load from memory before it can start the next, and so takes as long as several products.
const shortPowerBits = 3

// shortPow returns p^n for n ≠ 0, by |n| - 1 products.
func (p Perm) shortPow(n int64) Perm {
	if n < 0 {
		p, n = p.Inverse(), -n
	}
	if n == 1 {
		return p
	}
	z := p.Compose(p)
	for range n - 2 {
		for i, image := range z.images {
			z.images[i] = p.images[image]
		}
	}
	return z
}
