package poly

import (
	"fmt"
	"slices"

	"github.com/binpow/binpow/internal/ntt"
)

// These methods make a ring a domain.

// A factorError is a proper factor of M, which a leading coefficient shares.
type factorError uint64

func (e factorError) Error() string {
	return fmt.Sprintf("poly: the modulus has the factor %d", uint64(e))
}

// leading returns the inverse of the leading coefficient of x ≠ 0, or a factorError.
func (r *ring) leading(x []uint64) (uint64, error) {
	a, b := r.M, x[len(x)-1]
	if c, ok := r.unit(b); ok {
		return c, nil
	}
	for b != 0 {
		a, b = b, a%b
	}
	return 0, factorError(a)
}

func (*ring) length(x []uint64) int           { return len(x) }
func (*ring) high(x []uint64, k int) []uint64 { return high(x, k) }
func (*ring) halfThreshold() int              { return 64 }

func (r *ring) divide(a, b []uint64) ([]uint64, error) {
	c, err := r.leading(b)
	k := len(a) - len(b) + 1
	switch {
	case err != nil || k <= 0:
		return nil, err
	case len(b) == 1:
		return r.scale(a, c), nil
	}
	// From the top down a quotient is that of two series, to k terms.
	a, b = reversed(a[len(a)-k:]), reversed(high(b, max(len(b)-k, 0)))
	return reversed(padded(r.product(a, r.reciprocal(b, c, k)), k)), nil
}

func (r *ring) apply(t transition, pairs []pair) {
	ntt.MulColumns(r.M, t, pairs)
	for i, p := range pairs {
		pairs[i] = pair{trim(p[0]), trim(p[1])}
	}
}

func (r *ring) steps(goal int, pairs []pair) error {
	room := len(pairs[0][0]) - goal // A cofactor gains no more terms than the first has to lose.
	for i, p := range pairs {
		n := max(len(p[0]), len(p[1])) + room
		memory := make([]uint64, 2*n)
		pairs[i] = pair{append(memory[:0:n], p[0]...), append(memory[n:n], p[1]...)}
	}
	for len(pairs[0][1]) > goal {
		a, b := pairs[0][0], pairs[0][1]
		c, err := r.leading(b)
		if err != nil {
			return err
		}
		for shift := len(a) - len(b); shift >= 0; shift-- {
			q := r.Mul(a[shift+len(b)-1], c)
			if q == 0 {
				continue
			}
			for i := range pairs {
				z, x := &pairs[i][0], pairs[i][1]
				if end := shift + len(x); end > len(*z) { // Past its length, all of the memory is zero.
					*z = slices.Grow(*z, end-len(*z))[:end]
				}
				r.SubMul((*z)[shift:][:len(x)], x, q)
			}
		}
		for i, p := range pairs {
			pairs[i] = pair{p[1], trim(p[0])}
		}
	}
	return nil
}
