package siqs

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/binpow/binpow/internal/oneword"
)

// A family gives one polynomial after another, with its roots mod each prime of the base.
//
// A polynomial is ax² + bx + c, where b is odd and b² - 4ac = kn. So 4a times its value is y² - kn, for y = 2ax + b.
// Over an interval from -M to M, the values are least if a is near √(kn/2)/M. It is a product of s primes of
// the base, so there are 2^(s-1) choices of b, the sums ±b₁ ± b₂ ± … of a part for each prime. They are taken
// in the order of Gray's code, in which each moves the roots by a step that is known already.
type family struct {
	*factorBase
	half int // M

	a, b, c big.Int
	factors []int       // the places of the primes of a in the base
	places  [][2]uint32 // for each other prime, the least two values of x + M at which it divides the polynomial

	parts []big.Int
	steps [][]uint32 // for each part, and mod each prime, that part over a
	count int        // of the polynomials that a has given

	target float64 // for a
	middle int     // the place of a prime near the s-th root of that
	source *rand.Rand
	used   map[string]bool // each a so far
}

func newFamily(base *factorBase, interval int) *family {
	f := &family{factorBase: base, half: interval / 2, places: make([][2]uint32, len(base.primes)), used: map[string]bool{}}
	f.source = rand.New(rand.NewPCG(0, 0))
	kn, _ := base.kn.Float64()
	f.target = math.Sqrt(kn/2) / float64(f.half)
	// Smaller primes give more polynomials for each a, but are missed more from the sieve.
	largest := min(base.primes[len(base.primes)*2/3], 3000)
	s := max(int(math.Ceil(math.Log(f.target)/math.Log(float64(largest)))), 3)
	f.middle, _ = slices.BinarySearch(base.primes, uint32(math.Pow(f.target, 1/float64(s))))
	f.parts, f.steps = make([]big.Int, s), make([][]uint32, s)
	for l := range f.steps {
		f.steps[l] = make([]uint32, len(base.primes))
	}
	return f
}

// next moves to another polynomial, and reports whether it found one.
func (f *family) next() bool {
	if f.count%(1<<(len(f.parts)-1)) == 0 {
		if f.count = 0; !f.chooseA() {
			return false
		}
		f.firstB()
	} else {
		l := bits.TrailingZeros(uint(f.count))
		f.flip(l, f.count>>l&2 != 0)
	}
	f.count++
	f.c.Sub(f.c.Mul(&f.b, &f.b), f.kn)
	f.c.Rsh(f.c.Quo(&f.c, &f.a), 2)
	return true
}

// chooseA draws all primes but one from near the middle, and takes for the last the one that comes nearest to the target.
// It looks further afield each time that it meets an a that it has had.
func (f *family) chooseA() bool {
	for reach := len(f.parts) + 2; reach < 64*len(f.primes); reach++ {
		f.factors = f.factors[:0]
		f.a.SetUint64(1)
		from, to := max(f.middle-reach, 0), min(f.middle+reach, len(f.primes))
		for rest := f.target; len(f.factors) < len(f.parts); {
			i := from + f.source.IntN(to-from)
			if len(f.factors) == len(f.parts)-1 {
				i, _ = slices.BinarySearch(f.primes, uint32(min(rest, math.MaxInt32)))
			}
			if i == len(f.primes) || f.roots[i] == 0 || slices.Contains(f.factors, i) {
				break
			}
			f.factors, rest = append(f.factors, i), rest/float64(f.primes[i])
			f.a.Mul(&f.a, big.NewInt(int64(f.primes[i])))
		}
		if key := string(f.a.Bytes()); len(f.factors) == len(f.parts) && !f.used[key] {
			f.used[key] = true
			return true
		}
	}
	return false
}

// firstB makes b the sum of the parts, of which each is a root of kn mod one prime of a, and 0 mod the others.
func (f *family) firstB() {
	f.b.SetUint64(0)
	for l, i := range f.factors {
		q, part := f.primes[i], &f.parts[l]
		part.Quo(&f.a, big.NewInt(int64(q)))
		part.Mul(part, big.NewInt(int64(mulMod(f.roots[i], inverse(remainder(part, q), q), q))))
		f.b.Add(&f.b, part)
	}
	if f.b.Bit(0) == 0 {
		f.b.Add(&f.b, &f.a)
	}
	for i, p := range f.primes {
		overA := inverse(remainder(&f.a, p), p)
		for l := range len(f.parts) - 1 { // the last keeps its sign
			f.steps[l][i] = mulMod(remainder(&f.parts[l], p), overA, p)
		}
		// x = (±root - b)/2a
		over2A := (overA + p&-(overA&1)) / 2
		center, offset := addMod(uint32(f.half)%p, mulMod(p-remainder(&f.b, p), over2A, p), p), mulMod(f.roots[i], over2A, p)
		f.places[i] = [2]uint32{addMod(center, offset, p), addMod(center, p-offset, p)}
	}
}

// inverse returns 1/x mod a prime p, or 0 if x is.
func inverse(x, p uint32) uint32 {
	if z, exists := oneword.Inverse(uint64(x), uint64(p)); exists {
		return uint32(z)
	}
	return 0
}

// flip changes the sign of part l in b, to plus or to minus.
func (f *family) flip(l int, toPlus bool) {
	twice := f.c.Lsh(&f.parts[l], 1)
	if !toPlus {
		twice.Neg(twice)
	}
	f.b.Add(&f.b, twice)
	steps, places := f.steps[l][:len(f.primes)], f.places[:len(f.primes)]
	for i, p := range f.primes {
		step := steps[i]
		if toPlus {
			step = p - step
		}
		places[i][0], places[i][1] = addMod(places[i][0], step, p), addMod(places[i][1], step, p)
	}
}
