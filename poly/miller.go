package poly

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/exact"
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
)

// J. C. P. Miller's method: Knuth, The Art of Computer Programming, volume 2, section 4.7.
// Jebelean, "An algorithm for exact division", 1993.

// byRecurrence finds each coefficient from those before. Since z = g^n has g·z' = n·g'·z,
//
//	k·g[0]·z[k] is the sum over j ≥ 1 of ((n + 1)·j - k)·g[j]·z[k-j].
func (p exactPower) byRecurrence(z []*big.Int) (err error) {
	if z[0], err = exact.PowContext(p.ctx, nil, p.g[p.places[0]], new(big.Int).Abs(p.n), nil); err != nil {
		return err
	}
	next := p.longStep
	if s, ok := p.newShortSteps(len(z)); ok {
		next = s.step
	}
	coeffs := make([]big.Int, len(z))
	total, longest, unreserved := float64(z[0].BitLen()), 0, 0.0
	for k := 1; k < len(z); k++ {
		z[k] = &coeffs[k]
		next(z[:k+1])
		length := z[k].BitLen()
		if total += float64(length); total > maxExactBits {
			return errExactSize
		}
		longest = max(longest, length)
		if unreserved += float64(coefficientBytes + length/8); unreserved > 1<<15 {
			if length == longest { // which must be written out, or be a factor of the next
				unreserved += footprint.NumberBytes(float64(length))
			}
			err, unreserved = footprint.Reserve(p.ctx, unreserved), 0
		}
		if err == nil {
			err = p.report(k, len(z)-1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// longStep sets the last coefficient of z, which is 0, from the others.
func (p exactPower) longStep(z []*big.Int) {
	var factor, term big.Int
	k, low := len(z)-1, p.places[0]
	for _, i := range p.places[1:] {
		j := i - low
		if j > k {
			break
		}
		factor.Add(factor.Mul(p.n, big.NewInt(int64(j))), big.NewInt(int64(j-k)))
		z[k].Add(z[k], ntt.MulInt(&term, z[k-j], factor.Mul(&factor, p.g[i])))
	}
	z[k].Quo(z[k], factor.Mul(p.g[low], big.NewInt(int64(k))))
}

// shortSteps is longStep where every factor of a z[k] fits in an int.
type shortSteps struct {
	n, lowest int
	terms     []shortTerm
	sums      []big.Word // of the positive terms, and then of the negative ones
	unused    []big.Word // for the next coefficients, which share allocations
}

type shortTerm struct{ j, coefficient int }

// newShortSteps returns false unless the factors fit, for the given number of coefficients.
func (p exactPower) newShortSteps(length int) (*shortSteps, bool) {
	low := p.places[0]
	room := bits.UintSize - 1 - p.n.BitLen() - bits.Len(uint(length)) // |(n + 1)·j - k| ≤ (|n| + 1)·k
	s := &shortSteps{n: int(p.n.Int64()), lowest: int(p.g[low].Int64()), terms: make([]shortTerm, 0, len(p.places))}
	for _, i := range p.places {
		if p.g[i].BitLen() > room {
			return nil, false
		} else if i > low {
			s.terms = append(s.terms, shortTerm{i - low, int(p.g[i].Int64())})
		}
	}
	return s, true
}

func (s *shortSteps) step(z []*big.Int) {
	k, terms, size := len(z)-1, s.terms, 0
	for i, t := range terms {
		if t.j > k {
			terms = terms[:i]
			break
		}
		size = max(size, len(z[k-t.j].Bits()))
	}
	if size == 0 {
		return
	}
	size += 2 // for a factor, and for the carries of the sum
	if len(s.sums) < 2*size {
		s.sums = make([]big.Word, 3*size)
	}
	clear(s.sums[:2*size])
	for _, t := range terms {
		x, factor := z[k-t.j], ((s.n+1)*t.j-k)*t.coefficient
		if words := x.Bits(); len(words) > 0 {
			isNegative := (factor ^ x.Sign()) >> (bits.UintSize - 1)
			sum := s.sums[size&isNegative:][:size]
			arith.AddWord(sum[len(words):], arith.AddMul(sum[:len(words)], words, big.Word(max(factor, -factor))))
		}
	}
	plus, minus, isNegative := s.sums[:size], s.sums[size:2*size], s.lowest < 0
	if arith.Less(plus, minus) {
		plus, minus, isNegative = minus, plus, !isNegative
	}
	arith.Sub(plus, plus, minus)
	if len(s.unused) < size {
		s.unused = make([]big.Word, max(size, min(k*size, 1<<12)))
	}
	divideExactly(s.unused[:size], plus, big.Word(k*max(s.lowest, -s.lowest)))
	used := len(z[k].SetBits(s.unused[:size]).Bits())
	z[k].SetBits(s.unused[:used:used])
	if s.unused = s.unused[used:]; isNegative {
		z[k].Neg(z[k])
	}
}

// divideExactly sets z = x/d, for a multiple x of d ≠ 0, which it destroys. Each word of the quotient, from the lowest up,
// is the one whose product with the odd part of d clears that word of x.
func divideExactly(z, x []big.Word, d big.Word) {
	if twos := uint(bits.TrailingZeros(uint(d))); twos > 0 {
		arith.ShiftRight(x, x, twos)
		d >>= twos
	}
	inverse := big.Word(arith.Inverse64(uint64(d)))
	var owed uint
	for i, w := range x[:len(z)] {
		rest, borrow := bits.Sub(uint(w), owed, 0)
		z[i] = big.Word(rest) * inverse
		owed, _ = bits.Mul(uint(z[i]), uint(d))
		owed += borrow
	}
}
