package matrix

import (
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/binpow/binpow/internal/oneword"
)

// A product of long entries is found mod many small primes, and joined by the Chinese remainder
// theorem. Both conversions are linear in the digits, so they are products of doubles too.
//
// Doliskani, Giorgi, Lebreton and Schost, "Simultaneous conversions with the residue number
// system using linear algebra", 2018.

// A balanced residue is below 2^22 in size. These keep every sum within the 2^52 that balance takes.
const (
	primeLimit = 1 << 23
	primeDepth = 256  // the products of two residues in a sum, beside one residue
	digitBits  = 20   // of a digit in a conversion
	maxDigits  = 1024 // the products of a digit and a residue in a sum

	maxPrimes = maxDigits * digitBits / 23
	primeBits = 22.99 // each prime has more
)

// smallPrimes returns the last maxPrimes primes below primeLimit, from the top down.
var smallPrimes = sync.OnceValue(func() (primes []uint64) {
	var composite [1 << 14]bool // for primeLimit less the index
	for d := 2; d*d < primeLimit; d++ {
		for i := primeLimit % d; i < len(composite); i += d {
			composite[i] = true
		}
	}
	for i := 0; len(primes) < maxPrimes; i++ {
		if !composite[i] {
			primes = append(primes, uint64(primeLimit-i))
		}
	}
	return primes
})

// A basis is the first few small primes, whose product is M. It is immutable.
type basis struct {
	primes, reciprocals []float64
	inverses            []float64 // of M/p mod p
	digits              radix     // of M

	weights   grid // has a row for each prime, with the weight of each digit mod that
	cofactors grid // has a column of digits for each M/p, and then one for -M
}

func newBasis(count int) *basis {
	primes, product := smallPrimes()[:count], big.NewInt(1)
	var prime, rest big.Int
	for _, p := range primes {
		product.Mul(product, prime.SetUint64(p))
	}
	digits, cofactors := radixFor(product.BitLen(), digitBits), pointers[big.Int](count+1)
	b := &basis{
		digits:    digits,
		weights:   grid{make([]float64, count*digits.count), digits.count},
		cofactors: grid{make([]float64, digits.count*(count+1)), count + 1},
	}
	for i, p := range primes {
		cofactors[i].QuoRem(product, prime.SetUint64(p), &rest)
		inverse, _ := oneword.Inverse(rest.Mod(cofactors[i], &prime).Uint64(), p)
		b.primes, b.reciprocals, b.inverses = append(b.primes, float64(p)), append(b.reciprocals, 1/float64(p)), append(b.inverses, float64(inverse))

		// The first n weights times the weight of digit n are the next n.
		weights, step, mod := b.weights.row(i, digits.count), uint64(1<<digitBits), oneword.NewReducer(p)
		weights[0] = 1
		for n := 1; n < len(weights); n, step = 2*n, mod.Mul(step, step) {
			balance(weights[n:min(2*n, len(weights))], weights, float64(step), float64(p))
		}
	}
	cofactors[count].Neg(product)
	cut(digits, b.cofactors.data, 0, 1, count+1, cofactors)
	return b
}

// shortBases keeps each basis of a few primes once it is made, about 2 MB in all.
var shortBases [64]atomic.Pointer[basis]

// basisOf returns the basis of count primes. The worker keeps its last long one.
func (w *worker) basisOf(count int) *basis {
	if count >= len(shortBases) {
		if w.basis == nil || len(w.basis.primes) != count {
			w.basis = newBasis(count)
		}
		return w.basis
	}
	if shortBases[count].Load() == nil {
		shortBases[count].Store(newBasis(count))
	}
	return shortBases[count].Load()
}

// conversionCost returns the cost of taking one entry from its digits to its residues, or back.
func conversionCost(primes, digits int) float64 {
	return entryCost + digitCost*float64(digits) + float64(primes)*(0.5+doubleCost()*float64(digits))
}

// reduce sets row i of residues to x mod prime i, balanced.
func (b *basis) reduce(w *worker, residues grid, x factor) {
	r := radixFor(x.bits, digitBits)
	w.eachRun(len(x.entries), conversionCost(len(b.primes), r.count), func(from, to int) {
		buffer := borrow(r.count * runLength)
		defer buffer.release()
		digits, run := grid{buffer.doubles, runLength}, residues.from(0, from)
		cut(r, digits.data, 0, 1, runLength, x.entries[from:to])
		mulOnOneCore(run, b.weights, digits, 1, shape{len(b.primes), r.count, to - from}, false)
		for i, p := range b.primes {
			balance(run.row(i, to-from), run.row(i, to-from), 1, p)
		}
	})
}

// recover sets z to the integers below M/4 in size that are the sums of c·M/p mod M. Each row
// of residues has the balanced c for one prime, and there is room for one more row.
//
// Such a sum is z + q·M, so the sum of c/p is within a quarter of q, far more than its rounding errors.
func (b *basis) recover(w *worker, z []*big.Int, residues grid) {
	count := len(b.primes)
	w.eachRun(len(z), conversionCost(count, b.digits.count), func(from, to int) {
		buffer := borrow(b.digits.count * runLength)
		defer buffer.release()
		digits, run := grid{buffer.doubles, runLength}, residues.from(0, from)
		mulOnOneCore(run.from(count, 0), grid{b.reciprocals, count}, run, 1, shape{1, count, to - from}, false)
		quotients := run.row(count, to-from)
		for i, q := range quotients {
			quotients[i] = math.RoundToEven(q)
		}
		mulOnOneCore(digits, b.cofactors, run, 1, shape{b.digits.count, count + 1, to - from}, false)
		join(b.digits, z[from:to], digits.data, runLength)
	})
}

// primesFor returns how many primes have a product that is over four times any number of the given bits.
func primesFor(bits int) int { return int(float64(bits+2)/primeBits) + 1 }

// mulBalanced is mulDoubles mod p, for blocks of balanced residues.
func mulBalanced(w *worker, z, x, y []float64, s shape, add bool, p float64) {
	for k := 0; k < s.depth; k += primeDepth {
		part := shape{s.rows, min(primeDepth, s.depth-k), s.columns}
		mulDoubles(w, grid{z, s.columns}, grid{x[k:], s.depth}, grid{y[k*s.columns:], s.columns}, part, add || k > 0)
		balance(z, z, 1, p)
	}
}

func (p *intProduct) planPrimes() intPlan {
	count := primesFor(p.bits())
	if count > maxPrimes {
		return never
	}
	x, y, z := p.areas()
	if p.isSquare() {
		y = 0
	}
	k, convert := float64(count), func(bits int) float64 { return conversionCost(count, bits/digitBits+1) }
	cost := 300 + k*(100+planeCost(p.shape)+0.5*z) + x*convert(p.x.bits) + y*convert(p.y.bits) + z*convert(p.bits())
	if count >= len(shortBases) {
		cost += k * (500 + 8*k)
	}
	return intPlan{byPrimes, cost, (k + 1) * (max(x, z) + y + 2*k)}
}

func (p *intProduct) mulPrimes(w *worker, z []*big.Int) {
	count, s := primesFor(p.bits()), p.shape
	// Each plane of the product takes the place of that of x.
	b, xStride, yStride := w.basisOf(count), planeStride(max(len(p.x.entries), len(z))), planeStride(len(p.y.entries))
	if p.isSquare() {
		yStride = 0
	}
	buffer := borrow((count+1)*xStride + count*yStride)
	defer buffer.release()
	xs := grid{buffer.doubles, xStride}
	ys := xs
	if b.reduce(w, xs, p.x); !p.isSquare() {
		ys = grid{xs.from(count+1, 0).data, yStride}
		b.reduce(w, ys, p.y)
	}
	area := len(z)
	w.eachPlane(count, s, func(i int) {
		sums := borrow(area)
		defer sums.release()
		mulBalanced(w, sums.doubles, xs.from(i, 0).data, ys.from(i, 0).data, s, false, b.primes[i])
		balance(xs.row(i, area), sums.doubles, b.inverses[i], b.primes[i])
	})
	b.recover(w, z, xs)
}
