package recurrence

import (
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/poly"
)

// kitamasa uses that the linear map from x^i to a(i) sends every multiple of the
// characteristic polynomial to 0. So x^n may be reduced before it is mapped.
func (s sequence[T]) kitamasa(j job) (z T, err error) {
	weights, err := s.powerOfX(j, s.q)
	if err != nil {
		return z, err
	}
	return s.dot(weights, s.init), nil
}

func (r *words) powerOfX(j job, q []uint64) ([]uint64, error) {
	if r.M == 1 {
		return nil, nil // q is 0, which is no modulus
	}
	f, err := poly.NewModulus(r.M, reversed(q))
	if err != nil {
		return nil, err
	}
	return f.PowContext(j.ctx, []uint64{0, 1}, j.n, j.progress)
}

func (r integers) powerOfX(j job, q []*big.Int) ([]*big.Int, error) {
	if r.isShort(len(q) - 1) {
		return r.shortPowerOfX(j, q)
	}
	// No quotient has more than d coefficients, or more than that of x^n itself.
	d, f := len(q)-1, reversed(q)
	inverse, err := r.reciprocal(j, q, atMost(j.past(d-1), d))
	if err != nil {
		return nil, err
	}
	z, steps := q[:1], j.n.BitLen()
	for i := range steps {
		if err := r.check(j.ctx, 1, z); err != nil {
			return nil, err
		}
		if z = r.product(z, z); j.n.Bit(steps-1-i) == 1 {
			z = slices.Insert(z, 0, new(big.Int))
		}
		if k := len(z) - d; k > 0 {
			// Read from the top, division by f is division of series by q.
			quotient := reversed(r.product(reversed(z[d:]), inverse[:k])[:k])
			z = difference(r, z, r.product(quotient, f[:d]), 0, d)
		}
		if err := j.report(i+1, steps); err != nil {
			return nil, err
		}
	}
	return z, nil
}

// isShort reports whether the order d and the modulus are so small that new numbers would cost more than their products.
func (r integers) isShort(d int) bool { return r.m != nil && d <= 12 && d*r.m.BitLen() <= 8192 }

// shortPowerOfX is powerOfX in place, by long multiplication and long division. It reduces each coefficient once.
func (r integers) shortPowerOfX(j job, q []*big.Int) ([]*big.Int, error) {
	d, steps := len(q)-1, j.n.BitLen()
	z, wide, coeffs := make([]big.Int, d), make([]big.Int, 2*d), difference(r, nil, q[1:], 0, d)
	z[0].SetInt64(1)
	var term, quotient big.Int
	for step := range steps {
		shift := int(j.n.Bit(steps - 1 - step))
		for k := 2*d - 2 + shift; k >= 0; k-- {
			sum, column := wide[k].SetInt64(0), k-shift
			for i := max(column-d+1, 0); 2*i < column; i++ {
				sum.Add(sum, term.Mul(&z[i], &z[column-i]))
			}
			if sum.Lsh(sum, 1); column%2 == 0 {
				sum.Add(sum, term.Mul(&z[column/2], &z[column/2]))
			}
			// From x^d up, x^i is c1·x^(i-1) + … + cd·x^(i-d).
			for i := max(k+1, d); i <= min(k+d, 2*d-2+shift); i++ {
				sum.Add(sum, term.Mul(&wide[i], coeffs[i-k-1]))
			}
			quotient.QuoRem(sum, r.m, sum)
		}
		for i := range z {
			z[i].Set(&wide[i])
		}
		if err := j.report(step+1, steps); err != nil {
			return nil, err
		}
	}
	power := make([]*big.Int, d)
	for i := range z {
		power[i] = &z[i]
	}
	return power, nil
}

// reciprocal returns 1/q mod t^n, where q[0] is 1, by Newton's step z·(2 - q·z).
func (r integers) reciprocal(j job, q []*big.Int, n int) ([]*big.Int, error) {
	if n == 1 {
		return q[:1], nil
	}
	z, err := r.reciprocal(j, q, (n+1)/2)
	if err == nil {
		err = r.check(j.ctx, 1, z)
	}
	if err != nil {
		return nil, err
	}
	excess := r.product(q[:n], z)[len(z):n] // q·z is 1 + t^len(z)·excess
	return difference(r, z, r.product(z, excess), len(z), n), cores.Poll(j.ctx)
}
