package ring

import (
	"math"
	"math/big"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
)

// A Plan tells what independent powers under a modulus cost, alone and in lanes.
//
// A cost is about the nanoseconds for a step of a power, five parts squaring and
// one multiplication, on a processor with IFMA. The costs are fits to
// BenchmarkCalibrateLanes, and only their ratios matter.
type Plan struct {
	Cost  float64  // of a step alone
	Lanes LaneSize // zero if there are no lanes for the modulus
	// Spared is the part of Cost that lanes take over. They take only the odd part
	// of a modulus, and the rest costs the same either way.
	Spared float64
}

// A LaneSize is a length of Lanes. It also serves every modulus whose own is less.
type LaneSize struct{ limbs int }

// Compare orders sizes from the shortest.
func (s LaneSize) Compare(t LaneSize) int { return s.limbs - t.limbs }

// Exists reports whether s is not zero.
func (s LaneSize) Exists() bool { return s.limbs > 0 }

// Cost returns the cost of a step in all lanes together.
func (s LaneSize) Cost() float64 {
	n, block := float64(s.limbs), float64(blockFor(s.limbs))
	if block < asmspec.MinBlock {
		return math.Inf(1)
	}
	return 12 + 2*n + n*n*(0.55+0.6/block)
}

// Prepare sets up odd moduli above 1 in lanes of this size.
func (s LaneSize) Prepare(moduli *Rows, home *Memory) Modulus[Lanes] {
	return newPublicLanes(s.limbs, moduli, home)
}

// PlanFor returns the Plan for |m|.
func PlanFor(m *big.Int) Plan {
	bits := m.BitLen()
	plan := Plan{Cost: stepCost(bits)}
	if odd := bits - int(m.TrailingZeroBits()); odd > arith.WordBits {
		plan.Lanes, plan.Spared = laneSizeFor(odd), stepCost(odd)
	}
	return plan
}

// Width returns the most independent powers that one core takes at once.
func Width() int {
	if hasLanes() {
		return LaneCount
	}
	return 1
}

// PlanSecret returns the Plan for a secret modulus of so many words.
func PlanSecret(words int) Plan {
	bits := words * arith.WordBits
	return Plan{stepCost(bits), laneSizeFor(bits), stepCost(bits)}
}

func stepCost(bits int) float64 {
	if bits < minIFMABits {
		n := float64(arith.Words(bits))
		return 8 + 0.9*n*n
	}
	v := float64(ifmaVectors(bits))
	return 60 + 6.5*v*v
}

func laneSizeFor(bits int) LaneSize {
	least := max((bits+2+asmspec.LimbBits-1)/asmspec.LimbBits, asmspec.MinBlock)
	if !hasLanes() || least > maxLaneLimbs {
		return LaneSize{}
	}
	return cheapestLanes()[least]
}

// cheapestLanes has, for each number of limbs, the cheapest size that holds so many.
var cheapestLanes = sync.OnceValue(func() *[maxLaneLimbs + 1]LaneSize {
	var list [maxLaneLimbs + 1]LaneSize
	best := LaneSize{maxLaneLimbs}
	for limbs := maxLaneLimbs; limbs >= asmspec.MinBlock; limbs-- {
		if s := (LaneSize{limbs}); s.Cost() <= best.Cost() {
			best = s
		}
		list[limbs] = best
	}
	return &list
})
