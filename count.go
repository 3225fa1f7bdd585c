package binpow

import "math/big"

// Counts is the cost of a power. Copies are free, and are not counted.
type Counts struct {
	Squarings, Multiplications, Inversions uint64
}

// Total returns the number of operations of all three kinds.
func (c Counts) Total() uint64 { return c.Squarings + c.Multiplications + c.Inversions }

// A counter is a method that knows its cost, for n ≥ 1, without listing its steps.
type counter interface {
	count(n *big.Int) (Counts, error)
}

// Count returns what [PowWith] would spend on the exponent n, without
// multiplying anything. It counts [Repeated] for any n that fits in 64 bits.
func Count(method Method, n *big.Int) (c Counts, err error) {
	if n.Sign() == 0 {
		return Counts{}, nil
	}
	if method == nil {
		method = Cheapest(n)
	}
	// By type, since a method that embeds one of these may have other steps.
	switch method.(type) {
	case Repeated, FixedWindow, SlidingWindow:
		c, err = method.(counter).count(abs(n))
	default:
		c, err = countSteps(method, abs(n))
	}
	if err == nil && n.Sign() < 0 {
		c.Inversions++
	}
	return c, err
}

func countSteps(method Method, n *big.Int) (c Counts, err error) {
	steps, err := method.Steps(n)
	if err != nil {
		return Counts{}, err
	}
	for step := range steps {
		switch step.Op {
		case Square:
			c.Squarings++
		case Multiply:
			c.Multiplications++
		case Invert:
			c.Inversions++
		}
	}
	return c, nil
}

// Cheapest returns the candidate that takes the fewest operations for the
// exponent n, and the earliest of those that tie. It passes over candidates
// that [Count] refuses, unless it refuses all: then it returns the first.
//
// With no candidates it chooses among this package's methods, in every width,
// and prefers the smaller table. It leaves out only [NAF], because it cannot
// know what an inverse costs or whether one exists.
func Cheapest(n *big.Int, candidates ...Method) Method {
	if len(candidates) > 0 {
		return cheapest(n, candidates)
	}
	// No other method beats a window of one bit, which is LeftToRight.
	widest := max(min(n.BitLen(), MaxWidth), 1)
	if best := cheapest(n, windows[:2*widest]); best != windows[0] {
		return best
	}
	return LeftToRight{}
}

// windows lists the windowed methods, narrowest first.
var windows = func() (list []Method) {
	for width := 1; width <= MaxWidth; width++ {
		list = append(list, SlidingWindow{width}, FixedWindow{width})
	}
	return list
}()

func cheapest[M Method](n *big.Int, candidates []M) M {
	best, found, least := candidates[0], false, uint64(0)
	for _, method := range candidates {
		if c, err := Count(method, n); err == nil && (!found || c.Total() < least) {
			best, found, least = method, true, c.Total()
		}
	}
	return best
}

func cheapestWidth[M Method](n *big.Int, ofWidth func(int) M) M {
	var candidates [MaxWidth]M
	for i := range candidates {
		candidates[i] = ofWidth(i + 1)
	}
	return cheapest(n, candidates[:])
}
