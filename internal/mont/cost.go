package mont

import (
	"math"

	"github.com/binpow/binpow/internal/arith"
)

// The costs are about nanoseconds for a step of a power, five parts squaring
// and one multiplication, on a processor with IFMA. They are fits to
// BenchmarkCalibrateLanes, and only their ratios matter.

// LaneCost is the cost of a step in Lanes of so many limbs.
func LaneCost(limbs int) float64 {
	n, block := float64(limbs), float64(blockFor(limbs))
	if block < minBlock {
		return math.Inf(1)
	}
	return 12 + 2*n + n*n*(0.55+0.6/block)
}

// RingCost is the cost of a step in a Ring whose modulus has so many bits.
func RingCost(bits int) float64 {
	if bits < minIFMABits {
		n := float64(arith.Words(bits))
		return 8 + 0.9*n*n
	}
	v := float64((bits + 2 + vectorBits - 1) / vectorBits)
	return 60 + 6.5*v*v
}
