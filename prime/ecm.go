package prime

import (
	"math/big"
	"slices"
	"sync"

	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/modexp"
)

// Lenstra, "Factoring integers with elliptic curves", 1987.
// Montgomery, "Speeding the Pollard and elliptic curve methods of factorization", 1987.
//
// The p - 1 method needs p - 1 to be smooth. A curve mod p has an order near p too, and each
// curve has another. A multiple of a point by that order is infinity, whose Z is 0 mod p.

// A point on the curve By² = x³ + Ax² + x is two registers, X and then Z, with x = X/Z.
type point ring.Register

func (p point) x() ring.Register { return ring.Register(p) }
func (p point) z() ring.Register { return ring.Register(p) + 1 }

// The second stage goes in strides of 2·3·5·7. Every prime past 7 is a multiple of
// that, plus or minus one of the offsets below half of it that share no factor with it.
const stride, offsets = 210, 24

// giantsAtOnce is how many multiples of the stride share an inversion.
const giantsAtOnce = 48

// secondStageReach is the ratio of the two stages' bounds, at which the second takes a little less time than the first.
const secondStageReach = 75

const (
	t0 ring.Register = iota
	t1
	t2
	quarter       // (A + 2)/4
	differences   // their product
	partials      // and the registers after it, one for each giant
	firstPoint    = partials + giantsAtOnce
	registerCount = firstPoint + 2*(5+offsets+giantsAtOnce)
)

const (
	start point = point(firstPoint) + 2*iota
	low
	high
	spare
	step
	babies                      // and the points after it, one for each offset
	giants = babies + 2*offsets // likewise
)

// double returns the formula z = 2p.
func double(z, p point) ring.Formula {
	return ring.Formula{
		ring.Add(t0, p.x(), p.z()), ring.Sqr(t0, t0), ring.Sub(t1, p.x(), p.z()), ring.Sqr(t1, t1),
		ring.Mul(z.x(), t0, t1),
		ring.Sub(t0, t0, t1), ring.Mul(t2, t0, quarter), ring.Add(t2, t2, t1), ring.Mul(z.z(), t0, t2),
	}
}

// add returns the formula z = p + q, given d = p - q. z may be p or q, but not d.
func add(z, p, q, d point) ring.Formula {
	return ring.Formula{
		ring.Sub(t0, p.x(), p.z()), ring.Add(t2, q.x(), q.z()), ring.Mul(t0, t0, t2),
		ring.Add(t1, p.x(), p.z()), ring.Sub(t2, q.x(), q.z()), ring.Mul(t1, t1, t2),
		ring.Add(t2, t0, t1), ring.Sqr(t2, t2), ring.Mul(z.x(), t2, d.z()),
		ring.Sub(t2, t0, t1), ring.Sqr(t2, t2), ring.Mul(z.z(), t2, d.x()),
	}
}

func (s *splitter) copyPoint(to, from point) {
	s.copy(to.x(), from.x())
	s.copy(to.z(), from.z())
}

// multiply sets low = k·p and high = (k + 1)·p, for k ≥ 1, by Montgomery's ladder.
func (s *splitter) multiply(p point, k *big.Int) {
	rungs := [2]ring.Formula{
		slices.Concat(add(high, low, high, p), double(low, low)),
		slices.Concat(add(low, low, high, p), double(high, high)),
	}
	s.copyPoint(low, p)
	for i, ok := k.BitLen()-2, s.run(double(high, p)); ok && i >= 0; i-- {
		ok = s.run(rungs[k.Bit(i)])
	}
}

// curve tries Suyama's curve for a seed from 6 up, whose order is a multiple of 12. It succeeds
// if that order, mod some prime, divides scalar times one more prime of up to secondStageReach·bound.
func (s *splitter) curve(seed int64, scalar *big.Int, bound int) *big.Int {
	// With u = seed² - 5 and v = 4·seed, the point is (u³ : v³), and A + 2 = (v - u)³(3u + v)/(4u³v).
	u, v := seed*seed-5, 4*seed
	cube := func(x int64) *big.Int { return new(big.Int).Exp(big.NewInt(x), big.NewInt(3), nil) }
	num, den := cube(v-u), cube(u)
	s.set(start.x(), den)
	s.set(start.z(), cube(v))
	inverse := modexp.Inverse(nil, den.Mul(den, big.NewInt(16*v)), s.n)
	if inverse == nil {
		return s.proper(den.GCD(nil, nil, den, s.n))
	}
	num.Mul(num, big.NewInt(3*u+v)).Mul(num, inverse)
	s.set(quarter, num.Mod(num, s.n))

	s.multiply(start, scalar)
	if divisor := s.gcd(low.z()); divisor.Cmp(one) != 0 {
		return s.proper(divisor)
	}
	s.copyPoint(start, low)
	return s.secondStage(bound, secondStageReach*bound)
}

// secondStage looks for a prime from least to most that takes start to infinity. If that
// prime is i·stride ± j, then i·stride·start and j·start have the same x.
func (s *splitter) secondStage(least, most int) *big.Int {
	// advance moves low and high on by step, which is their difference.
	next := add(spare, high, step, low)
	advance := func() {
		s.run(next)
		s.copyPoint(low, high)
		s.copyPoint(high, spare)
	}
	s.run(slices.Concat(double(step, start), add(high, step, start, start)))
	s.copyPoint(low, start)
	for j, baby := 1, babies; j < stride/2; j += 2 {
		if j%3 != 0 && j%5 != 0 && j%7 != 0 {
			s.copyPoint(baby, low)
			baby += 2
		}
		advance()
	}
	if shared := s.normalize(babies, offsets); shared != nil {
		return s.proper(shared)
	}

	first, last := (least+stride/2)/stride, (most+stride/2)/stride
	s.multiply(start, big.NewInt(stride))
	s.copyPoint(step, low)
	s.multiply(step, big.NewInt(int64(first)))
	s.set(differences, one)
	for i := first; i <= last && s.err == nil; i += giantsAtOnce {
		count := min(last+1-i, giantsAtOnce)
		for g := range point(count) {
			s.copyPoint(giants+2*g, low)
			advance()
		}
		if shared := s.normalize(giants, count); shared != nil {
			return s.proper(shared)
		}
		for g := range point(count) {
			s.copy(t1, (giants + 2*g).x())
			s.run(comparison())
		}
	}
	return s.proper(s.gcd(differences))
}

// comparison returns the formula that multiplies the differences by that of t1 and each baby's x.
var comparison = sync.OnceValue(func() (formula ring.Formula) {
	for baby := babies; baby < giants; baby += 2 {
		formula = append(formula, ring.Sub(t0, t1, baby.x()), ring.Mul(differences, differences, t0))
	}
	return formula
})

// normalize replaces X by X/Z in count points from the first, by Montgomery's trick of one inversion for all.
// If there is no inverse, it returns what the product of the Zs shares with n, and otherwise nil.
func (s *splitter) normalize(first point, count int) (shared *big.Int) {
	// Partial i is the product of the Zs before point i.
	formula := make(ring.Formula, 0, 3*count)
	s.set(partials, one)
	for i := range ring.Register(count) {
		product := partials + i + 1
		if int(i) == count-1 {
			product = t0
		}
		formula = append(formula, ring.Mul(product, partials+i, (first+2*point(i)).z()))
	}
	s.run(formula)
	inverse := modexp.Inverse(nil, s.value(t0), s.n)
	if inverse == nil {
		return s.gcd(t0)
	}
	s.set(t0, inverse)
	formula = formula[:0]
	for i := count - 1; i >= 0; i-- { // t0 is the inverse of the Zs up to point i
		p := first + 2*point(i)
		formula = append(formula, ring.Mul(t1, t0, partials+ring.Register(i)), ring.Mul(t0, t0, p.z()), ring.Mul(p.x(), p.x(), t1))
	}
	s.run(formula)
	return nil
}
