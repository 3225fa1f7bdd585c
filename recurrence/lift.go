package recurrence

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/prime"
)

// findExact finds the rule mod one prime after another, and joins the coefficients by the Chinese
// remainder theorem until they give the terms. A whole rule holds mod every prime, so none is shorter
// than the longest of those. It stops at an order above most, with a rule that holds only mod a prime.
func findExact(j job, terms []*big.Int, most int) (Recurrence, error) {
	terms = fromInts(integers{}, terms)
	var coeffs []*big.Int // each of least size mod product
	product, primes, rowBits := big.NewInt(1), 0, ntt.Longest(terms)+bits.Len(uint(len(terms)))
	for p := new(big.Int).SetUint64(math.MaxInt64); ; p.Sub(p, big.NewInt(2)) {
		if !prime.Probable(p) {
			continue
		}
		r, err := find(j, newWords(p.Uint64()), terms)
		d := len(r.Coeffs)
		// By Cramer's rule, a whole coefficient is no longer than a determinant of the terms.
		// The primes that are of no use divide one.
		switch primes++; {
		case err != nil || d > most:
			return r, err
		case 62*(primes-4) > 2*max(d, len(coeffs), 1)*rowBits:
			return Recurrence{}, ErrFractions
		case d < len(coeffs):
			continue
		case d > len(coeffs):
			coeffs, product = fromInts(integers{}, make([]*big.Int, d)), big.NewInt(1)
		}
		if !join(coeffs, product, r.Coeffs, p) && gives(j, coeffs, one, terms) {
			return Recurrence{Coeffs: coeffs, Init: terms[:d:d]}, nil
		}
		if err := cores.Poll(j.ctx); err != nil {
			return Recurrence{}, err
		}
	}
}

// join changes the numbers by multiples of product to agree with the residues mod p, and
// multiplies product by p. It reports whether any number changed.
func join(numbers []*big.Int, product *big.Int, residues []*big.Int, p *big.Int) (changed bool) {
	inverse, half := new(big.Int).ModInverse(product, p), new(big.Int).Rsh(p, 1)
	var step big.Int
	for i, x := range numbers {
		step.Mod(step.Sub(residues[i], x), p)
		if step.Mod(step.Mul(&step, inverse), p).Cmp(half) > 0 {
			step.Sub(&step, p)
		}
		changed = changed || step.Sign() != 0
		x.Add(x, step.Mul(&step, product))
	}
	product.Mul(product, p)
	return changed
}

// gives reports whether the terms follow the rule whose coefficients are coeffs/lead.
func gives(j job, coeffs []*big.Int, lead *big.Int, terms []*big.Int) bool {
	d, backward := len(coeffs), reversed(coeffs)
	for from := d; from < len(terms); from += max(d, 1) {
		// A high order takes d terms at a time by one product, if there is room for it. That pads the coefficients to the length of the terms.
		var sums []*big.Int
		block := cut(terms[from-d:], d+max(d, 1))
		if d >= 64 && ntt.Longest(block) < 4*d*max(1, ntt.Longest(coeffs)/64) && (integers{}).check(j.ctx, 1, coeffs, block) == nil {
			sums = ntt.MulExact(coeffs, block)[d-1:]
		}
		for i, term := range block[d:] {
			var sum *big.Int
			if sums != nil {
				sum = sums[i]
			} else {
				sum = integers{}.dot(backward, block[i:])
			}
			if cores.Poll(j.ctx) != nil || sum.Cmp(new(big.Int).Mul(lead, term)) != 0 {
				return false
			}
		}
	}
	return true
}
