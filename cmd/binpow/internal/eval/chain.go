package eval

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
	"github.com/binpow/binpow/internal/rational"
)

func (e *Expr) isProduct() bool { return e.op == syntax.Multiply || e.op == syntax.Divide }

func (e *Expr) isPositiveWord() bool {
	return e.value != nil && e.value.Sign() > 0 && e.value.IsInt64()
}

// longDivisorBits is the length from which a denominator meets all that is written before it. It may divide that
// exactly, where with a later factor it would make a fraction that is too long to reduce.
const longDivisorBits = 1 << 20

// chain returns the value of a sum or a product of any number of terms. To join each to all before it
// would take quadratic time, so a part waits until those after it have grown to half its length.
func (ev evaluator) chain(e *Expr) (rational.Fraction, error) {
	links := make([]*Expr, 0, 4) // the operators, from the last
	first := e
	for ; first.value == nil && (first.op == e.op || first.isProduct() && e.isProduct()); first = first.x {
		links = append(links, first)
	}
	z, err := ev.fraction(first)
	if err != nil {
		return z, err
	}
	waiting := make([]rational.Fraction, 0, 4)
	// settle joins z to the parts that are not much longer, or to all.
	settle := func(link *Expr, all bool) (err error) {
		for n := len(waiting); err == nil && n > 0; n-- {
			if all = all || z.Den.BitLen() > longDivisorBits; !all && length(waiting[n-1]) > 2*length(z) {
				break
			}
			z, err = ev.join(link, waiting[n-1], z)
			waiting = slices.Delete(waiting, n-1, n)
		}
		return err
	}
	for _, link := range slices.Backward(links) {
		y, err := ev.rightOperand(link)
		if err == nil && y.Den.BitLen() > longDivisorBits {
			err = settle(link, true)
		}
		if err != nil {
			return z, err
		}
		waiting, z = append(waiting, z), y
		if err := settle(link, link == e); err != nil {
			return z, err
		}
	}
	return z, nil
}

// length returns the words of both parts.
func length(x rational.Fraction) int { return len(x.Num.Bits()) + len(x.Den.Bits()) }

// rightOperand returns the value of e.y, or its inverse if e divides by it.
func (ev evaluator) rightOperand(e *Expr) (rational.Fraction, error) {
	y, err := ev.fraction(e.y)
	switch err = cmp.Or(err, ev.ctx.Err()); {
	case err != nil || e.op != syntax.Divide && e.op != syntax.Floor:
		return y, err
	case y.Num.Sign() == 0:
		return y, e.dividesByZero()
	}
	return y.Inverse(), nil
}

// join returns x + y, x·y or the floor of that, as the operator of e has it.
func (ev evaluator) join(e *Expr, x, y rational.Fraction) (rational.Fraction, error) {
	const fewBits = 1 << 16 // which need no estimate
	err, isLong := ev.ctx.Err(), float64(length(x)+length(y))*bits.UintSize >= min(ev.maxBits, fewBits)
	if isLong && (e.op != syntax.Add || !x.IsWhole() || !y.IsWhole()) {
		err = cmp.Or(err, ev.checkSize(e, rational.Measure(x.Num).Multiply(rational.Measure(y.Num))), ev.checkSize(e, rational.Measure(x.Den).Multiply(rational.Measure(y.Den))))
	}
	switch {
	case err != nil:
	case e.op == syntax.Add:
		x, err = x.Add(y)
	case e.op == syntax.Floor:
		x = x.MulFloor(y)
	default:
		x, err = x.Mul(y)
	}
	return x, e.explain(err)
}
