package amd64

import "github.com/mmcloughlin/avo/reg"

// divideRows emits rows of long division, as arith/divide.go describes them.
//
// So that a row need not wait for the one before, its quotient word comes from a forecast
// r of the two top words that this one will leave, which is at most 2 too high. With the
// word base B, r times the reciprocal is within 12/B of the next quotient, fraction included.
// So unless the fraction is that near to a whole number, the word is exact.
func divideRows(g *amd64) {
	g.function("divideRows", "func(u, negated *uint64, n, most int, q, d2, d1, d0, v1, v0 uint64) (left int, top uint64)")
	u, end, q := g.load(g.arg("u")), g.end("u"), g.load(g.arg("q"))
	next, fraction, r1 := g.take(), g.take(), g.take()
	row, done := g.here("row"), g.label("done")

	r := g.takeN(3)
	r0, lo, hi := r[0], r[1], r[2]
	g.Comment("r = the two words below the top - q * (d2, d1, d0) / B")
	g.MOVQ(word(at(end), -1), r1)
	g.MOVQ(word(at(end), -2), r0)
	g.MOVQ(q, reg.RDX)
	g.MULXQ(g.arg("d0"), lo, fraction)
	g.MULXQ(g.arg("d1"), lo, hi)
	g.IMULQ(g.arg("d2"), reg.RDX)
	g.ADDQ(fraction, lo)
	g.ADCQ(reg.RDX, hi)
	g.SUBQ(lo, r0)
	g.SBBQ(hi, r1)

	g.Comment("(next, fraction) = r * (1, v1, v0) / B^2")
	g.MOVQ(r1, reg.RDX)
	g.MULXQ(g.arg("v1"), fraction, next)
	g.MULXQ(g.arg("v0"), lo, hi)
	g.ADDQ(r0, fraction)
	g.ADCQ(r1, next)
	g.MOVQ(r0, reg.RDX)
	g.MULXQ(g.arg("v1"), lo, r0)
	for _, term := range []register{hi, r0} {
		g.ADDQ(term, fraction)
		g.ADCQ(imm(0), next)
	}
	g.release(r...)

	g.MOVQ(q, reg.RDX)
	top := g.addMul(g.load(u), g.load(g.arg("negated")), g.load(g.arg("n")))
	g.DECQ(g.arg("most"))
	g.ADDQ(at(end), top)
	g.SUBQ(q, top)
	g.JNZ(done)
	g.Comment("Go on unless the forecast missed the top word, next overflowed, or it is in doubt")
	g.CMPQ(r1, word(at(end), -1))
	g.JNE(done)
	g.CMPQ(r1, g.arg("d2"))
	g.JCC(done)
	g.ADDQ(imm(16), fraction)
	g.CMPQ(fraction, imm(32))
	g.JCS(done)
	g.MOVQ(next, q)
	g.SUBQ(imm(8), u)
	g.SUBQ(imm(8), end)
	g.CMPQ(g.arg("most"), imm(0))
	g.JNE(row)

	g.mark(done)
	g.Store(top, g.Return("top"))
	g.MOVQ(g.arg("most"), top)
	g.Store(top, g.Return("left"))
	g.RET()
}
