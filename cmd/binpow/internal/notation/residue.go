package notation

import (
	"errors"
	"math/big"
	"strconv"

	"github.com/binpow/binpow/modexp"
)

// modulus returns |e| if it can serve as a modulus.
func (ev evaluator) modulus(e *Expr) (*big.Int, error) {
	m, err := ev.exact(e)
	switch {
	case err != nil:
		return nil, err
	case m.Sign() == 0:
		return nil, e.zeroModulus()
	case m.BitLen() > maxModulusBits:
		return nil, e.longModulus(strconv.Itoa(m.BitLen()))
	}
	return m.Abs(m), nil
}

// remainder returns the value of e, whose operator is opMod.
func (ev evaluator) remainder(e *Expr) (*big.Int, error) {
	m, err := ev.modulus(e.y)
	if err != nil {
		return nil, err
	}
	prepared, err := modexp.NewModulus(m)
	if err != nil {
		return nil, err
	}
	return reducer{ev, m, prepared}.residue(e.x)
}

// A reducer evaluates under a modulus. It reduces after every operation, so the only parts
// computed in full are those that a residue does not determine: exponents, factorials, and
// remainders by another modulus.
type reducer struct {
	evaluator
	m        *big.Int
	prepared *modexp.Modulus
}

// residue returns e mod m, in [0, m).
func (r reducer) residue(e *Expr) (*big.Int, error) {
	switch e.op {
	case opNegate, opAdd, opMultiply, opPower:
		x, y, err := r.operands(e, r.residue)
		if err != nil {
			return nil, err
		}
		if e.op == opPower {
			return r.power(e, x, y)
		}
		return x.Mod(e.op.ring(x, y), r.m), nil
	}
	x, err := r.exact(e)
	if err != nil {
		return nil, err
	}
	return x.Mod(x, r.m), nil
}

// power returns x^y mod m, where x is the residue of e's base and y is its exponent.
func (r reducer) power(e *Expr, x, y *big.Int) (*big.Int, error) {
	z, err := r.prepared.ExpContext(r.ctx, new(big.Int), x, y, r.progress)
	if r.progress != nil {
		r.progress(0, 0)
	}
	if errors.Is(err, modexp.ErrNoInverse) {
		factor := new(big.Int).GCD(nil, nil, x, r.m)
		return nil, e.x.at.errorf(err, "has no inverse modulo %s, because both are multiples of %s; a negative exponent needs a base that shares no factor with the modulus",
			abridge(r.m.String(), valueWidth), abridge(factor.String(), valueWidth))
	}
	return z, err
}
