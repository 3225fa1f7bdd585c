package amd64

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// squareShortLanes is the lane kernel's squaring of one block, repeated with no trip
// through memory. For so few limbs the time is that of the longest chain of
// instructions, and each trip would add to it.
func squareShortLanes(g *amd64) {
	g.function("squareShortLanes", "func(z, constants *uint64, n, times int)")
	z, constants, times := g.load(g.arg("z")), g.load(g.arg("constants")), g.load(g.arg("times"))
	v := zmm()
	mask := v[0]
	g.MOVQ(operand.U64(1<<limbBits-1), reg.RDX)
	g.VPBROADCASTQ(reg.RDX, mask)

	g.dispatch(g.load(g.arg("n")), minBlock, maxBlock, func(n int) {
		x, t := v[1:][:n], v[1+n:][:2*n]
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
		// x is not needed again, and lends its registers if there are no others.
		spare := slices.Concat(v[1+3*n:], x)
		rows := quotientRows{
			k0: at(constants), mask: mask, q: [2]vector(spare), carry: spare[2],
			column: func(c int) vector { return t[c] },
			retire: func(int, vector) {},
		}
		for j := range n {
			rows.m = append(rows.m, limb(constants, 1+j))
		}
		g.quotientRows(rows)
		// A multiplication reads only 52 bits, so the carries stay on until the end.
		g.VMOVDQA64(t[n], x[0])
		for i := 1; i < n; i++ {
			g.VPSRLQ(imm(limbBits), x[i-1], x[i])
			g.VPADDQ(t[n+i], x[i], x[i])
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
