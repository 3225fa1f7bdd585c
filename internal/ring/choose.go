package ring

import (
	"math"
	"math/big"
	"math/bits"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
	"github.com/binpow/binpow/internal/cpu"
)

// This file is the one place that picks a kernel. It goes by the modulus, the
// amount of work and the processor. A Modulus that it returns keeps the words of
// m, which must not change, and is valid until home is reset.

// A kernel is one way to meet the contract for public values.
type kernel struct {
	// prepare sets up an odd m > 1. Reuse says that many numbers will enter.
	prepare func(m []Word, reuse bool, home *Memory) Modulus[Ring]
	// speedup is Speedup for a modulus of so many words, fitted to BenchmarkCalibrate.
	speedup func(words float64) float64
}

// Where one kernel takes over from another. See BenchmarkCalibrate.
const (
	maxRows                  = 95 // words
	minIFMABits              = 577
	minPairBits              = 448
	minAVX2Lead, maxAVX2Lead = 1900, 6400 // bits
)

// Where a kernel has repaid its longer set-up.
const (
	minIFMAWork     = 1500 // products of words; a fit to MODEXP calls of 80 to 160 bytes
	minAVX2Products = 128  // see BenchmarkCalibrateSetUp

	// ManyProducts is a number of products that repays the set-up of any kernel.
	ManyProducts = 1 << 10
)

// choose returns the kernel that is soonest done with about so many products mod
// an odd m. A compact one has elements not much longer than m.
func choose(m []Word, products int, compact bool) *kernel {
	n, bits := len(m), bitLen(m)
	switch {
	case suitsIFMA(bits) && products*n*n >= minIFMAWork:
		return &ifmaKernel
	case cpu.ADX && cpu.AVX2 && !cpu.IFMA && !compact && products >= minAVX2Products && minAVX2Lead <= bits && bits <= maxAVX2Lead:
		return &avx2Kernel
	case n > maxRows:
		return &subquadraticKernel
	case cpu.Scalar && n <= maxUnrolled:
		return &unrolledKernel
	case cpu.Scalar:
		return &stripsKernel
	case n == 2:
		return &twoWordsKernel
	case n == 3, n == 4:
		return &fourWordsKernel
	}
	return &portableKernel
}

func suitsIFMA(bits int) bool { return cpu.IFMA && minIFMABits <= bits && bits <= maxIFMABits }

// chooseSteady returns the multiplier for secrets. It goes by their length alone.
func chooseSteady(m []Word, home *Memory) steadyMultiplier {
	if suitsIFMA(len(m) * arith.WordBits) {
		return newSteadyIFMA(m, home)
	}
	return chooseWholeWords(m, home)
}

// chooseWholeWords is chooseSteady among the multipliers whose elements are plain words.
func chooseWholeWords(m []Word, home *Memory) steadyMultiplier {
	switch n := len(m); {
	case cpu.Scalar && n <= maxUnrolled:
		return newUnrolled(m, home)
	case n == 2:
		return newTwoWords(m, home)
	case n == 3, n == 4:
		return newFourWords(m, home)
	}
	return newSchoolbook(m, cpu.Scalar && len(m) <= maxStrips, home)
}

// Prepare sets up an odd m > 1 for one computation of about so many products.
func Prepare(m *big.Int, products int, home *Memory) Modulus[Ring] {
	return choose(m.Bits(), min(products, ManyProducts), false).prepare(m.Bits(), false, home)
}

// Reusable is a modulus set up for many computations.
type Reusable struct {
	// Serial is the fastest for a chain of products.
	Serial Modulus[Ring]
	// Compact is the fastest whose elements are short enough for large tables.
	Compact Modulus[Ring]
	// Lanes, if it is not nil, has m as every member, and Compact's elements as its rows.
	Lanes Modulus[Lanes]
}

// PrepareCompact sets up an odd m > 1 for one long computation on compact elements.
func PrepareCompact(m *big.Int, home *Memory) Modulus[Ring] {
	return choose(m.Bits(), ManyProducts, true).prepare(m.Bits(), false, home)
}

// PrepareForReuse sets up an odd m > 1 for many computations.
func PrepareForReuse(m *big.Int, home *Memory) (r Reusable) {
	ms := m.Bits()
	serial, compact := choose(ms, ManyProducts, false), choose(ms, ManyProducts, true)
	r.Compact = compact.prepare(ms, true, home)
	if r.Serial = r.Compact; serial != compact {
		r.Serial = serial.prepare(ms, true, home)
	}
	if limbs := r.Compact.Len(); compact == &ifmaKernel && limbs <= maxLaneLimbs {
		r.Lanes = newPublicLanes(limbs, &Rows{ms, ms, ms, ms, ms, ms, ms, ms}, home)
	}
	return r
}

// PreparePowerOfTwo sets up the modulus 2^twos, for twos ≥ 1.
func PreparePowerOfTwo(twos int, home *Memory) Modulus[Ring] {
	r := take[truncated](home)
	r.twos = twos
	return r
}

// PrepareField sets up an odd m > 1 for sums as well as products.
func PrepareField(m *big.Int) Modulus[Field] {
	ms, home := m.Bits(), new(Memory)
	switch n := len(ms); {
	case cpu.ADX && n <= maxUnrolled:
		k := newUnrolled(ms, home)
		return newWordField(k, k, ms, home)
	case n <= maxUnrolled:
		return newWordField(chooseWholeWords(ms, home), nil, ms, home)
	case n <= maxRows:
		return newWordField(newKaratsuba(ms, cpu.Scalar, home), nil, ms, home)
	}
	return newWordField(newSubquadratic(ms, home), nil, ms, home)
}

// PrepareSecret sets up odd moduli of one length, whose top words may be zero.
// There may be one or two, or LaneCount if PlanSecret offers lanes. It works in mem,
// which may be home.
func PrepareSecret(moduli [][]Word, home, mem *Memory) Modulus[Secret] {
	var k steadyMultiplier
	switch bits := len(moduli[0]) * arith.WordBits; {
	case len(moduli) == 1:
		k = chooseSteady(moduli[0], home)
	case len(moduli) == LaneCount:
		k = newLanes(laneSizeFor(bits).limbs, moduli, home)
	case cpu.IFMA && minPairBits <= bits && bits <= maxPairBits:
		k = newPair(moduli, home)
	default:
		k = newDuo(chooseSteady(moduli[0], home), chooseSteady(moduli[1], home), home)
	}
	return inSecretForm(k, moduli, home, mem)
}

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
	if cpu.IFMA {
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
	if !cpu.IFMA || least > maxLaneLimbs {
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

// Speedup returns about how many products in a Ring mod |m| take the time of one
// plain product and one long division.
func Speedup(m *big.Int) float64 {
	return choose(m.Bits(), ManyProducts, true).speedup(float64(len(m.Bits())))
}

// Family names the best family of kernels that this process can run.
func Family() string {
	switch {
	case cpu.IFMA:
		return "avx512-ifma"
	case cpu.ADX:
		return "adx"
	case cpu.ARM64:
		return "arm64"
	}
	return "portable"
}

// bitLen returns the length of m, whose top word is not zero.
func bitLen(m []Word) int { return (len(m)-1)*arith.WordBits + bits.Len(uint(m[len(m)-1])) }

// absent is the panic of a routine that has no assembly in this build. Package cpu
// denies what such a routine needs, so nothing here picks it.
const absent = "ring: this build has no such assembly"
