package matrix

import (
	"fmt"
	"math"
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
)

// A scaled is an entry of a block of fractions that share their least common denominator, which is never changed.
type scaled struct{ num, den *big.Int }

func over(num []*big.Int, den *big.Int) []scaled {
	z := make([]scaled, len(num))
	for i := range z {
		z[i] = scaled{num[i], den}
	}
	return z
}

func numerators(x []scaled) []*big.Int {
	z := make([]*big.Int, len(x))
	for i := range z {
		z[i] = x[i].num
	}
	return z
}

// commonFractions is the semiring of those blocks, which are not empty.
// Every prime that a numerator shares with its denominator divides base.
type commonFractions struct{ base *big.Int }

func (commonFractions) constant(one bool) scaled {
	return scaled{integers{}.constant(one), big.NewInt(1)}
}
func (commonFractions) zeros(n int) []scaled   { return over(pointers[big.Int](n), big.NewInt(1)) }
func (commonFractions) isNormal([]scaled) bool { return true }
func (commonFractions) cost(s shape) float64   { return integers{}.cost(s) }

// bytes counts the fractions of the result too.
func (commonFractions) bytes() (entry, scratch float64) { return 120, 16 }

func (commonFractions) assign(z, x []scaled) {
	for i, entry := range x {
		z[i] = scaled{z[i].num.Set(entry.num), entry.den}
	}
}

func (r commonFractions) mul(w *worker, z, x, y []scaled, s shape) {
	num, xNum := numerators(z), numerators(x)
	yNum := xNum
	if &x[0] != &y[0] {
		yNum = numerators(y)
	}
	integers{}.mul(w, num, xNum, yNum, s)
	den := ntt.MulInt(new(big.Int), x[0].den, y[0].den)
	common := den
	for i := 0; i < len(num) && common.BitLen() > 1 && w.poll() == nil; i++ {
		common = r.gcd(num[i], common)
	}
	if common.BitLen() > 1 {
		w.each(len(num), float64(len(num))*quotientCost(den, common), func(i int) { num[i].Quo(num[i], common) })
		den.Quo(den, common)
	}
	for i := range z {
		z[i].den = den
	}
}

func quotientCost(x, y *big.Int) float64 {
	return 50 + 3*productCost(float64(len(x.Bits())), float64(len(y.Bits())))
}

// gcd returns the greatest common divisor of x and a denominator, which may be den itself. It is most often far shorter
// than they are. Any divisor with all of its primes reaches it by squaring, and so takes only divisions by short numbers.
func (r commonFractions) gcd(x, den *big.Int) *big.Int {
	if x.Sign() == 0 {
		return den
	}
	last := new(big.Int)
	for trial := r.base; len(trial.Bits()) <= max(1, len(den.Bits())/4); trial = new(big.Int).Mul(last, last) {
		z := sharedPart(x, den, trial)
		if z.BitLen() == 1 || z.Cmp(last) == 0 {
			return z
		}
		last = z
	}
	return last.GCD(nil, nil, x, den)
}

// sharedPart returns the greatest divisor of a short number that divides x and y.
func sharedPart(x, y, short *big.Int) *big.Int {
	if len(short.Bits()) > 1 {
		z := new(big.Int).GCD(nil, nil, x, short)
		return z.GCD(nil, nil, y, z)
	}
	z := short.Uint64()
	for _, long := range []*big.Int{x, y} {
		z = wordGCD(z, uint64(arith.RemainderWord(long.Bits(), big.Word(z))))
	}
	return new(big.Int).SetUint64(z)
}

// lowestTerms sets z to the fractions of x.
func (r commonFractions) lowestTerms(w *worker, z []*big.Rat, x []scaled) {
	den := x[0].den
	w.each(len(z), float64(len(z))*5*quotientCost(den, r.base), func(i int) {
		// Num and Denom are references once the fraction has been set.
		switch num := x[i].num; {
		case num.IsInt64() && den.IsInt64():
			common := int64(wordGCD(uint64(max(num.Int64(), -num.Int64())), den.Uint64()))
			z[i].SetInt64(num.Int64() / common).Denom().SetInt64(den.Int64() / common)
			return
		case num.Sign() == 0:
			z[i].SetInt64(0)
		default:
			if common := r.gcd(num, den); common.BitLen() > 1 {
				z[i].SetInt64(0).Num().Quo(num, common)
				z[i].Denom().Quo(den, common)
			} else {
				z[i].SetInt(num).Denom().Set(den)
			}
		}
		w.keep(z[i].Num())
		w.keep(z[i].Denom())
	})
}

func wordGCD(x, y uint64) uint64 {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}

// run has a limit like that of [Exact]. The denominator of x^k is at most that of x to the
// size, times what the eigenvalues give it; and that part is squared with the power.
func (commonFractions) run(p *power[scaled]) ([]scaled, error) {
	size, logSize := float64(p.size), math.Log2(float64(p.size))
	logEntry, logDen := float64(measure(numerators(p.x)).bits), float64(p.x[0].den.BitLen())
	p.limit = func(z []scaled, doublings int) error {
		bits, denBits, logK := float64(measure(numerators(z)).bits), float64(z[0].den.BitLen()), float64(p.n.BitLen()-doublings)
		growth := max(denBits-1-size*logDen, bits-denBits-1-size*(logK+2*logSize+logEntry+1))
		bits = max(bits, denBits, math.Ldexp(growth, min(doublings, 200)))
		if bits > maxFractionBits || bits*float64(len(z)) > maxExactBits {
			return fmt.Errorf("%w: its fractions would pass the limit of 2^21 bits each, or 2^31 in all", ErrTooLarge)
		}
		return footprint.AdmitMany(p.ctx, 2*bits*float64(len(z)), bits)
	}
	return p.byProducts()
}
