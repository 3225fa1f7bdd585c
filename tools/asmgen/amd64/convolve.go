package amd64

import (
	"math"

	"github.com/mmcloughlin/avo/reg"
)

// These kernels find coefficients of a product of polynomials mod m, by the schoolbook method.

const convolveArguments = "z, x, y *uint64, count, xLen, yLen, first int, keep, m uint64"

// overColumns emits the loops for groups of width coefficients. For each group it emits start, then step for each
// x[i] that has a part in it, and then finish. It gives them the places of the group in z, of x[i], and of what
// that multiplies in y for the first of the group. The others may read as far as width words outside y.
func (g *amd64) overColumns(width int, start func(z memory), step func(x, y memory), finish func(z memory)) {
	z, count, column, x, y, i := g.load(g.arg("z")), g.load(g.arg("count")), g.load(g.arg("first")), g.take(), g.take(), g.take()
	group, summed := g.here("group"), g.label("summed")

	// x[i] has a part for max(column - yLen + 1, 0) ≤ i < min(column + width, xLen).
	g.zero(y)
	g.LEAQ(at(column).Offset(1), i)
	g.SUBQ(g.arg("yLen"), i)
	g.CMOVQLT(y, i)
	g.LEAQ(at(column).Offset(width), x)
	g.CMPQ(x, g.arg("xLen"))
	g.CMOVQGT(g.arg("xLen"), x)
	g.MOVQ(column, y)
	g.SUBQ(i, y)
	g.SHLQ(imm(3), y)
	g.ADDQ(g.arg("y"), y)
	start(at(z))
	g.SUBQ(x, i) // which counts up to 0
	g.JGE(summed)
	g.SHLQ(imm(3), x)
	g.ADDQ(g.arg("x"), x)
	loop := g.here("term")
	step(memory{Base: x, Index: i, Scale: 8}, at(y))
	g.SUBQ(imm(8), y)
	g.INCQ(i)
	g.JNE(loop)
	g.mark(summed)
	finish(at(z))
	g.ADDQ(imm(8*width), z)
	g.ADDQ(imm(width), column)
	g.SUBQ(imm(width), count)
	g.JGT(group)
}

// convolveFMA takes m ≤ 2^32, eight coefficients at a time. It sums the products mod 2^64, and also their high
// halves. That gives each sum as high·2^32 + low, two exact doubles. The quotient by m is rounded to an integer
// within 1/2 and a little of the truth, whatever the rounding mode, so the remainder is exact and less than m in size.
func convolveFMA(g *amd64) {
	g.function("convolveFMA", "func("+convolveArguments+", reciprocal float64)")
	var v []op
	for _, r := range zmm()[:15] {
		v = append(v, r.AsY())
	}
	sums, highs, entry, t := v[0:2], v[2:4], v[4], v[5]
	keep, m, reciprocal, lowBias, highBias, signedBias, mDouble := v[6], v[7], v[8], v[9], v[10], v[11], v[12]
	biases := g.readOnly([]uint64{math.Float64bits(0x1p52), math.Float64bits(0x1p84), math.Float64bits(0x1.8p52)})
	for i, bias := range []op{lowBias, highBias, signedBias} {
		g.VPBROADCASTQ(word(biases, i), bias)
	}
	g.VPBROADCASTQ(g.arg("keep"), keep)
	g.VPBROADCASTQ(g.arg("m"), m)
	g.VBROADCASTSD(g.arg("reciprocal"), reciprocal)
	toDouble := func(x, bias, z op) {
		g.VPOR(x, bias, z)
		g.VSUBPD(bias, z, z)
	}
	toDouble(m, lowBias, mDouble)
	g.overColumns(8, func(z memory) {
		for j := range sums {
			g.VPAND(word(z, 4*j), keep, sums[j])
			g.VPXOR(highs[j], highs[j], highs[j])
		}
	}, func(x, y memory) {
		g.VPBROADCASTQ(x, entry)
		for j := range sums {
			g.VPMULUDQ(word(y, 4*j), entry, t)
			g.VPADDQ(t, sums[j], sums[j])
			g.VPSRLQ(imm(32), t, t)
			g.VPADDQ(t, highs[j], highs[j])
		}
	}, func(z memory) {
		for j, low := range sums {
			high := highs[j]
			g.VPSLLQ(imm(32), high, t)
			g.VPSUBQ(t, low, low)
			toDouble(low, lowBias, low)
			toDouble(high, highBias, high)
			g.VADDPD(low, high, t)
			g.VMULPD(reciprocal, t, t)
			g.VROUNDPD(imm8(8), t, t) // to the nearest
			g.VADDPD(signedBias, low, low)
			g.VFNMADD231PD(mDouble, t, high)
			g.VADDPD(high, low, low)
			g.VPSUBQ(signedBias, low, low)
			g.VPADDQ(m, low, t)
			g.VBLENDVPD(low, t, low, low)
			g.VMOVDQU(low, word(z, 4*j))
		}
	})
	g.VZEROUPPER()
	g.RET()
}

// convolveWords takes any m. It is given m and y shifted so that the top bit of m is set, as Möller and Granlund's
// division wants them. A sum has three words, of which the top is below that m.
func convolveWords(g *amd64) {
	g.function("convolveWords", "func("+convolveArguments+", reciprocal, shift uint64)")
	g.reserve(reg.RAX)
	g.MOVQ(g.arg("shift"), g.reserve(reg.RCX))
	m, low, high, top, t := g.load(g.arg("m")), g.take(), g.take(), g.take(), g.take()

	// remainder sets u0 = (u1·2^64 + u0) mod m, for u1 < m.
	remainder := func(u1, u0 register) {
		g.MOVQ(g.arg("reciprocal"), reg.RAX)
		g.MULQ(u1)
		g.INCQ(u1)
		g.ADDQ(u0, reg.RAX)
		g.ADCQ(u1, reg.RDX)
		g.IMULQ(m, reg.RDX)
		g.SUBQ(reg.RDX, u0)
		g.LEAQ(indexed(u0, m), t)
		g.CMPQ(reg.RAX, u0)
		g.CMOVQCS(t, u0)
		g.MOVQ(u0, t)
		g.SUBQ(m, t)
		g.CMOVQCC(t, u0)
	}
	g.overColumns(1, func(z memory) {
		g.MOVQ(z, low)
		g.ANDQ(g.arg("keep"), low)
		g.SHLQ(reg.CL, low)
		g.zero(high)
		g.zero(top)
	}, func(x, y memory) {
		g.MOVQ(x, reg.RAX)
		g.MULQ(y)
		g.ADDQ(reg.RAX, low)
		g.ADCQ(reg.RDX, high)
		g.ADCQ(imm(0), top)
	}, func(z memory) {
		short := g.label("short")
		g.CMPQ(high, m)
		g.MOVQ(top, t)
		g.SBBQ(imm(0), t)
		g.JCS(short)
		remainder(top, high)
		g.mark(short)
		remainder(high, low)
		g.SHRQ(reg.CL, low)
		g.MOVQ(low, z)
	})
	g.RET()
}
