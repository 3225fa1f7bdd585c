package explain

import (
	"math"
	"math/big"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/modexp"
)

// A power is a value together with the exponent that it was reached by.
type power struct {
	exp *big.Int

	// Under a modulus, value is the residue of x^exp. With none it is x^|exp|,
	// the denominator if exp is negative. It is nil if it is not computed.
	value *big.Int
}

// powers is the group of the powers of one base. Exponents add as values
// multiply, so each value tells where the method has got to.
type powers struct {
	base     *power
	mod      *big.Int        // positive, or nil
	symbolic bool            // values are too long to compute
	word     *wordMultiplier // takes the products, unless it is nil

	valueBits float64 // about the length of the longest value that is computed
}

func newPowers(p Problem, limits Limits) *powers {
	g := &powers{base: &power{big.NewInt(1), p.Base}}
	switch {
	case p.Mod != nil:
		g.mod = new(big.Int).Abs(p.Mod)
		g.base.value = new(big.Int).Mod(p.Base, g.mod)
		g.valueBits = float64(g.mod.BitLen())
	case p.Base.BitLen() > 1:
		n, _ := p.Exp.Float64()
		if bits := math.Abs(n) * log2(p.Base); bits < float64(limits.ExactBits) {
			g.valueBits = bits
		} else {
			g.symbolic = true
		}
	}
	return g
}

// log2 returns the logarithm of |x|, which may be past the range of a float64.
func log2(x *big.Int) float64 {
	var mantissa big.Float
	exp := new(big.Float).SetInt(x).MantExp(&mantissa)
	f, _ := mantissa.Float64()
	return float64(exp) + math.Log2(math.Abs(f))
}

func (g *powers) One() *power {
	one := &power{new(big.Int), big.NewInt(1)}
	if g.mod != nil {
		one.value.Mod(one.value, g.mod)
	}
	return one
}

func (g *powers) Mul(x, y *power) *power {
	z := &power{exp: new(big.Int).Add(x.exp, y.exp)}
	switch {
	case g.symbolic:
	case g.word != nil:
		z.value = g.word.product(x.value, y.value)
	case g.mod != nil:
		z.value = new(big.Int).Mul(x.value, y.value)
		z.value.Mod(z.value, g.mod)
	case x.exp.Sign()*y.exp.Sign() >= 0:
		z.value = new(big.Int).Mul(x.value, y.value)
	case x.exp.CmpAbs(y.exp) >= 0: // one is a denominator, and the lower power cancels
		z.value = new(big.Int).Quo(x.value, y.value)
	default:
		z.value = new(big.Int).Quo(y.value, x.value)
	}
	return z
}

func (g *powers) Inverse(x *power) (*power, error) {
	z := &power{new(big.Int).Neg(x.exp), x.value}
	if g.mod != nil {
		if z.value = modexp.Inverse(new(big.Int), x.value, g.mod); z.value == nil {
			return nil, binpow.ErrNoInverse
		}
	}
	return z, nil
}

func (g *powers) commonFactor() *big.Int { return new(big.Int).GCD(nil, nil, g.base.value, g.mod) }

// invertible reports whether the base has an inverse, and with it all its powers.
func (g *powers) invertible() bool {
	if g.mod == nil {
		return g.base.value.Sign() != 0
	}
	return g.commonFactor().BitLen() == 1
}

// text writes x in full as the main command would, or returns "" if it was not computed.
func (g *powers) text(x *power) string {
	switch {
	case x.value == nil:
		return ""
	case g.mod == nil && x.exp.Sign() < 0:
		return new(big.Rat).SetFrac(big.NewInt(1), x.value).RatString()
	}
	return x.value.String()
}
