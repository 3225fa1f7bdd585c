package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// maxShort is the longest element whose square fits in registers.
const maxShort = 8

// squareShortLanes is the lane kernel's squaring, repeated with no trip through
// memory. For so few limbs the time is that of the longest chain of
// instructions, and each trip would add to it.
func squareShortLanes(g *amd64) {
	g.function("squareShortLanes", "func(z, constants *uint64, n, times int)")
	z, constants, times := g.load(g.arg("z")), g.load(g.arg("constants")), g.load(g.arg("times"))
	v := zmm()
	q, carry, mask := v[0], v[1], v[2]
	g.MOVQ(operand.U64(1<<limbBits-1), reg.RDX)
	g.VPBROADCASTQ(reg.RDX, mask)
	m := func(j int) memory { return limb(constants, 1+j) }

	g.dispatch(g.load(g.arg("n")), minBlock, maxShort, func(n int) {
		x, t := v[3:][:n], v[3+n:][:2*n]
		for i := range x {
			g.VMOVDQU64(limb(z, i), x[i])
		}
		loop := g.hotLoop("square")
		for c, column := range t {
			g.VPXORQ(column, column, column)
			for half, madd := range []func(...op){g.VPMADD52LUQ, g.VPMADD52HUQ} {
				for i := max(c-half-n+1, 0); 2*i < c-half; i++ {
					madd(x[i], x[c-half-i], column)
				}
			}
			g.VPADDQ(column, column, column)
			[]func(...op){g.VPMADD52LUQ, g.VPMADD52HUQ}[c%2](x[c/2], x[c/2], column)
		}
		for i := range n {
			g.VPXORQ(q, q, q)
			g.VPMADD52LUQ(at(constants), t[i], q)
			g.VPADDQ(mask, t[i], carry)
			g.VPSRLQ(imm(limbBits), carry, carry)
			g.VPMADD52HUQ(m(0), q, carry)
			for j := 1; j < n; j++ {
				g.VPMADD52LUQ(m(j), q, t[i+j])
			}
			g.VPADDQ(carry, t[i+1], t[i+1])
			for j := 1; j < n; j++ {
				g.VPMADD52HUQ(m(j), q, t[i+j+1])
			}
		}
		// A multiplication reads only 52 bits, so the carries stay on until the end.
		g.VMOVDQA64(t[n], x[0])
		for i := 1; i < n; i++ {
			g.VPSRLQ(imm(limbBits), x[i-1], carry)
			g.VPADDQ(carry, t[n+i], x[i])
		}
		g.DECQ(times)
		g.JNE(loop)
		for i := range x {
			g.VPANDQ(mask, x[i], x[i])
			g.VMOVDQU64(x[i], limb(z, i))
		}
		g.VZEROUPPER()
		g.RET()
	})
}
