package notation

// A Budget is a pair of limits far below the package's own, for text that must be dealt with
// quickly whoever wrote it.
type Budget struct {
	PartBits  int // of any one number met on the way to the value
	TotalBits int // of all of them together
}

// Check returns [ErrLimit] unless the estimates prove that evaluating e stays within b. It computes
// nothing. The package's own limits refuse what is certainly too large; this refuses what might be.
//
// A power under a modulus counts as one number as long as the modulus, though it takes many steps.
// Those steps can be stopped through the context.
func (b Budget) Check(e *Expr) error {
	total, err := b.spend(e, nil)
	if err == nil && total > float64(b.TotalBits) {
		return e.at.errorf(ErrLimit, "has parts of %s bits in all, and the limit here is %d; use fewer or smaller terms", describeBits(total), b.TotalBits)
	}
	return err
}

// spend returns a bound on the bits of all the numbers in e, which stands under the modulus m
// unless that is nil. It follows the evaluator in which parts are reduced.
func (b Budget) spend(e, m *Expr) (float64, error) {
	if e == nil {
		return 0, nil
	}
	var underX, underY *Expr
	switch e.op {
	case opMod:
		underX, m = e.y, nil
	case opLiteral, opFactorial:
		m = nil
	case opPower:
		underX = m
	default:
		underX, underY = m, m
	}
	x, err := b.spend(e.x, underX)
	if err != nil {
		return 0, err
	}
	y, err := b.spend(e.y, underY)
	switch limit := float64(b.PartBits); {
	case err != nil:
		return 0, err
	case m != nil:
		return x + y + m.approx.hi, nil
	case e.approx.hi < limit:
		return x + y + e.approx.hi, nil
	case e.approx.lo >= limit:
		return 0, e.at.errorf(ErrLimit, "has %s bits, and the limit here is %d; use a smaller number", describeBits(e.approx.lo), b.PartBits)
	}
	return 0, e.at.errorf(ErrLimit, "may have more than %d bits, which is the limit here; use a smaller number, or write it more simply", b.PartBits)
}
