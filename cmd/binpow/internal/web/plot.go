package web

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/binpow/binpow/cmd/binpow/internal/explain"
)

// A plot is the number of steps against the exponent n, laid out in the unit square so that the
// page has only to scale it. Both axes are logarithmic.
type plot struct {
	Method   curve  `json:"method"`
	Repeated curve  `json:"repeated"`
	XTicks   []tick `json:"xTicks"`
	YTicks   []tick `json:"yTicks"`
}

// A curve is the cost of one method.
type curve struct {
	Points []point `json:"points"` // from left to right
	Mark   *point  `json:"mark"`   // at the current exponent, or nil if that is outside the square
}

type point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// A tick marks 10^Power on an axis.
type tick struct {
	At    float64 `json:"at"`
	Power int     `json:"power"`
}

const (
	plotSamples = 160
	// plotCeiling is where repeated multiplication leaves the plot, as log10 of its steps. To follow
	// it further would press the other curve flat against the axis.
	plotCeiling = 6
)

// newPlot counts the steps of p's method for exponents of the same sign as p's, up to a little past
// it. What p leaves open, a width or the cheapest method, is chosen afresh for each exponent.
func newPlot(ctx context.Context, p explain.Problem) (*plot, error) {
	n := p.Exp
	size := new(big.Int).Abs(n)
	across := max(1.1*log10(size), 2) // each in decades
	up := min(across, plotCeiling)

	exponents := append(sampleExponents(across, plotSamples), size)
	if across > plotCeiling {
		// On a long axis the samples may leap from below the ceiling to past what can be counted.
		exponents = append(exponents, sampleExponents(min(across, plotCeiling+1), 2*plotCeiling)...)
	}
	slices.SortFunc(exponents, (*big.Int).Cmp)
	exponents = slices.CompactFunc(exponents, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })

	sign := big.NewInt(int64(cmp.Or(n.Sign(), 1)))
	draw := func(method string, width int) (c curve) {
		for _, k := range exponents {
			counts, err := explain.Count(method, width, new(big.Int).Mul(k, sign))
			if err != nil || ctx.Err() != nil {
				break // only repeated multiplication fails, far above the ceiling
			}
			if counts.Total == 0 {
				continue // the cost of n = 0 or 1 has no place on a logarithmic axis
			}
			at := point{log10(k) / across, math.Log10(float64(counts.Total)) / up}
			c.Points = append(c.Points, at)
			if at.Y > 1 {
				break // this point gives the line its way out, and the page clips it
			}
			if k.Cmp(size) == 0 {
				c.Mark = &at
			}
		}
		return c
	}
	return &plot{draw(p.Method, p.Width), draw("repeated", 0), ticks(across), ticks(up)}, ctx.Err()
}

// sampleExponents returns numbers from 1 to 10^decades that are evenly spread on a
// logarithmic axis. Their low bits come from a power of 3: zeros there would flatter every method.
func sampleExponents(decades float64, intervals int) []*big.Int {
	const topBits = 16
	bits := decades * math.Log2(10)
	noise := new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(bits)), nil)
	var samples []*big.Int
	for i := range intervals + 1 {
		length := bits * float64(i) / float64(intervals)
		low := uint(max(length-topBits, 0))
		k := big.NewInt(int64(math.Exp2(length - float64(low))))
		k.Lsh(k, low).Or(k, new(big.Int).Rsh(noise, uint(noise.BitLen())-low))
		samples = append(samples, k)
	}
	return samples
}

// ticks returns at most six round powers of ten for an axis of the given length.
func ticks(decades float64) []tick {
	stride := 1
	for i := 0; decades >= 6*float64(stride); i++ {
		stride = stride * [...]int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, 20, …
	}
	var list []tick
	for power := 0; float64(power) <= decades; power += stride {
		list = append(list, tick{float64(power) / decades, power})
	}
	return list
}

// log10 returns the logarithm of n ≥ 0, which may be past the range of a float64. It is -Inf for 0.
func log10(n *big.Int) float64 {
	shift := max(n.BitLen()-64, 0)
	top, _ := new(big.Int).Rsh(n, uint(shift)).Float64()
	return math.Log10(top) + float64(shift)*math.Log10(2)
}
