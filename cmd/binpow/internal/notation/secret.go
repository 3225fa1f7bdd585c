package notation

// HasModulus reports whether any part of e is taken under a modulus. Evaluating that
// part takes a time that depends on its values.
func (e *Expr) HasModulus() bool {
	return e != nil && (e.op == opMod || e.x.HasModulus() || e.y.HasModulus())
}
