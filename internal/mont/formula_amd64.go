//go:build !purego

package mont

func (unrolled) evaluate(m *Machine, formula Formula) {
	r := &m.ring
	evaluateUnrolled(nil, &m.registers[0], &r.constants[0], &m.carry[0], r.size, r.k0, r.k1, &formula[0], len(formula))
}

// evaluateUnrolled is the twin of Machine.interpret, for 1 ≤ n ≤ maxUnrolled and
// length ≥ 1. It ignores the value of z, and keeps each destination there.
//
//go:noescape
func evaluateUnrolled(z, registers, m, carry *Word, n int, k0, k1 Word, formula *Operation, length int)
