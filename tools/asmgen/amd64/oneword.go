package amd64

import "github.com/mmcloughlin/avo/reg"

// oneWord is Montgomery arithmetic mod a single word m, with R = 2^64.
type oneWord struct {
	*amd64
	m, inverse register
}

// mul sets z = z·y/R mod m, fully reduced.
func (w oneWord) mul(z register, y op) {
	w.MOVQ(z, reg.RDX)
	w.MULXQ(y, reg.RDX, z)
	w.IMULQ(w.inverse, reg.RDX)
	w.MULXQ(w.m, reg.RDX, reg.RDX)
	w.SUBQ(reg.RDX, z)
	w.LEAQ(indexed(z, w.m), reg.RDX)
	w.CMOVQCS(reg.RDX, z)
}

// expWordADX goes right to left, two bits at a time. Its time is that of the
// chain of squarings, so everything else stays off that chain:
//
//   - A square does not depend on the sign of its operand, so a squaring ends
//     with a subtraction, e = q·m/R - x²/R, and no correction. If e is negative
//     the register holds e + R. The low word of its square is still right, and
//     the high word is 2e too large.
//   - Each power x^(4^i) is multiplied into the bucket for its digit, and the
//     result is b1·b2²·b3³. Bucket 1 starts as a plain 1, and so the result is
//     out of Montgomery form.
func expWordADX(g *amd64) {
	g.function("expWordADX", "func(x, one, m, inverse uint64, y *uint64, digits int) (z uint64)")
	w := oneWord{g, g.load(g.arg("m")), g.load(g.arg("inverse"))}
	buckets := g.AllocLocal(4 * 8)
	power, t := g.load(g.arg("x")), g.load(g.arg("one"))
	for _, digit := range []int{0, 2, 3} {
		g.MOVQ(t, word(buckets, digit))
	}
	g.MOVQ(imm32(1), word(buckets, 1))

	next, left := g.load(g.arg("y")), g.load(g.arg("digits"))
	bits, digit, count, lo, hi, excess := g.take(), g.take(), g.take(), g.take(), g.take(), g.take()
	bucket := memory{Base: buckets.Base, Index: digit, Scale: 8}
	collect := func() {
		g.MOVQ(bits, digit)
		g.ANDQ(imm(3), digit)
		g.SHRQ(imm(2), bits)
		w.mul(power, bucket)
		g.MOVQ(power, bucket)
	}
	// square has e in DX, and lends DX to meanwhile. It leaves t all ones if e < 0.
	square := func(meanwhile func()) {
		g.MULXQ(reg.RDX, lo, hi)
		g.IMULQ(w.inverse, lo)
		g.SUBQ(excess, hi)
		meanwhile()
		g.MOVQ(w.m, reg.RDX)
		g.MULXQ(lo, reg.RDX, reg.RDX)
		g.SUBQ(hi, reg.RDX)
		g.SBBQ(t, t)
		g.LEAQ(indexed(reg.RDX, reg.RDX), excess)
		g.ANDQ(t, excess)
	}

	last := g.label("last")
	g.MOVQ(power, reg.RDX)
	g.zero(excess)
	g.DECQ(left)
	eachWord := g.here("word")
	g.MOVQ(at(next), bits)
	g.ADDQ(imm(8), next)
	g.MOVQ(imm32(32), count)
	g.CMPQ(left, count)
	g.CMOVQLT(left, count)
	g.TESTQ(count, count)
	g.JEQ(last)
	eachDigit := g.hotLoop("digit")
	square(collect)
	square(func() {})
	g.Comment("power = -e mod m, in (0, m]")
	g.ANDNQ(w.m, t, power)
	g.SUBQ(reg.RDX, power)
	g.DECQ(count)
	g.JNE(eachDigit)
	g.SUBQ(imm(32), left)
	g.JGE(eachWord)

	g.mark(last)
	collect()
	g.Comment("z = (b1 * b3) * (b2 * b3)^2")
	g.MOVQ(word(buckets, 2), hi)
	w.mul(hi, word(buckets, 3))
	g.MOVQ(word(buckets, 1), lo)
	w.mul(lo, word(buckets, 3))
	w.mul(hi, hi)
	w.mul(lo, hi)
	g.Store(lo, g.Return("z"))
	g.RET()
}
