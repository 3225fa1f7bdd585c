package amd64

import (
	"math"
	"math/bits"

	"github.com/mmcloughlin/avo/reg"
)

// These kernels find coefficients of a product of polynomials mod m, by the schoolbook method.

const convolveArguments = "z, x, y *uint64, count, xLen, yLen, first int, keep, m uint64"

// A columns is the parts of a kernel that finds groups of width coefficients.
type columns struct {
	width, yBytes int // yBytes is the size of an element of y

	// start and finish are given the place of the group in z, and finish the number of coefficients that are still wanted.
	start  func(z memory)
	finish func(z memory, left register)

	// step is given the places of an x[i] that has a part in the group, and of what that multiplies for the first of
	// the group. The others may read as far as width elements outside y. twoSteps takes x[i+1] too, and may be nil.
	step, twoSteps func(x, y memory)
}

// overColumns emits the loops around those parts.
func (g *amd64) overColumns(c columns) {
	width := c.width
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
	g.SHLQ(imm(bits.TrailingZeros(uint(c.yBytes))), y)
	g.ADDQ(g.arg("y"), y)
	c.start(at(z))
	g.SUBQ(x, i) // which counts up to 0
	g.JGE(summed)
	g.SHLQ(imm(3), x)
	g.ADDQ(g.arg("x"), x)
	advance := func(step func(x, y memory), terms int) {
		step(memory{Base: x, Index: i, Scale: 8}, at(y))
		g.SUBQ(imm(terms*c.yBytes), y)
		g.ADDQ(imm(terms), i)
	}
	loop := g.label("term")
	if c.twoSteps == nil {
		g.mark(loop)
		advance(c.step, 1)
	} else {
		g.TESTQ(imm32(1), i)
		g.JEQ(loop)
		advance(c.step, 1)
		g.JEQ(summed)
		g.mark(loop)
		advance(c.twoSteps, 2)
	}
	g.JNE(loop)
	g.mark(summed)
	c.finish(at(z), count)
	g.ADDQ(imm(8*width), z)
	g.ADDQ(imm(width), column)
	g.SUBQ(imm(width), count)
	g.JGT(group)
}

// A vectorReducer has the constants with which the vector kernels reduce their sums, in registers.
type vectorReducer struct {
	*amd64
	keep, m, mDouble, reciprocal, lowBias, highBias, signedBias, t op
}

// convolveVectors starts such a kernel, and returns the registers that are left.
func (g *amd64) convolveVectors(name string) (r vectorReducer, free []op) {
	g.function(name, "func("+convolveArguments+", reciprocal float64)")
	var v []op
	for _, r := range zmm()[:15] {
		v = append(v, r.AsY())
	}
	r = vectorReducer{g, v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]}
	biases := g.readOnly([]uint64{math.Float64bits(0x1p52), math.Float64bits(0x1p84), math.Float64bits(0x1.8p52)})
	for i, bias := range []op{r.lowBias, r.highBias, r.signedBias} {
		g.VPBROADCASTQ(word(biases, i), bias)
	}
	g.VPBROADCASTQ(g.arg("keep"), r.keep)
	g.VPBROADCASTQ(g.arg("m"), r.m)
	g.VBROADCASTSD(g.arg("reciprocal"), r.reciprocal)
	r.toDouble(r.m, r.lowBias, r.mDouble)
	return r, v[8:]
}

func (r vectorReducer) toDouble(x, bias, z op) {
	r.VPOR(x, bias, z)
	r.VSUBPD(bias, z, z)
}

// store sets z to high·2^32 + low mod m, plus what is to be kept of z. Both are below 2^43, and high may be nil.
//
// They become exact doubles. The quotient is rounded to an integer within 1/2 and a little of the truth,
// whatever the rounding mode, so the remainder is exact and less than m in size.
func (r vectorReducer) store(z memory, low, high op) {
	r.VPAND(z, r.keep, r.t)
	r.VPADDQ(r.t, low, low)
	r.toDouble(low, r.lowBias, low)
	sum, minuend := low, low
	if high != nil {
		r.toDouble(high, r.highBias, high)
		r.VADDPD(low, high, r.t)
		sum, minuend = r.t, high
	}
	r.VMULPD(r.reciprocal, sum, r.t)
	r.VROUNDPD(imm8(8), r.t, r.t) // to the nearest
	r.VFNMADD231PD(r.mDouble, r.t, minuend)
	if high != nil {
		r.VADDPD(high, low, low)
	}
	r.VADDPD(r.signedBias, low, low)
	r.VPSUBQ(r.signedBias, low, low)
	r.VPADDQ(r.m, low, r.t)
	r.VBLENDVPD(low, r.t, low, low)
	r.VMOVDQU(low, z)
}

// convolveFMA takes m ≤ 2^32. It sums the products mod 2^64, and also their high halves, which gives the sum of their low ones.
func convolveFMA(g *amd64) {
	r, v := g.convolveVectors("convolveFMA")
	sums, highs, entry := v[0:2], v[2:4], v[4]
	g.overColumns(columns{
		width: 8, yBytes: 8,
		start: func(memory) {
			for _, s := range v[:4] {
				g.VPXOR(s, s, s)
			}
		},
		step: func(x, y memory) {
			g.VPBROADCASTQ(x, entry)
			for j := range sums {
				g.VPMULUDQ(word(y, 4*j), entry, r.t)
				g.VPADDQ(r.t, sums[j], sums[j])
				g.VPSRLQ(imm(32), r.t, r.t)
				g.VPADDQ(r.t, highs[j], highs[j])
			}
		},
		finish: func(z memory, _ register) {
			for j, low := range sums {
				g.VPSLLQ(imm(32), highs[j], r.t)
				g.VPSUBQ(r.t, low, low)
				r.store(word(z, 4*j), low, highs[j])
			}
		},
	})
	g.VZEROUPPER()
	g.RET()
}

// convolvePairs takes coefficients of 15 bits whose sums fit in 32. Element j of its y has y[j] and then y[j-1], 16 bits each.
func convolvePairs(g *amd64) {
	r, v := g.convolveVectors("convolvePairs")
	sums, entry := v[:4], v[4]
	addProducts := func(y memory) {
		for j, s := range sums {
			g.VPMADDWD(word(y, 4*j), entry, r.t)
			g.VPADDD(r.t, s, s)
		}
	}
	g.overColumns(columns{
		width: 32, yBytes: 4,
		start: func(memory) {
			for _, s := range sums {
				g.VPXOR(s, s, s)
			}
		},
		step: func(x, y memory) {
			g.VPBROADCASTD(x, entry)
			addProducts(y)
		},
		twoSteps: func(x, y memory) {
			g.VPBROADCASTD(x, entry)
			g.VPBROADCASTD(x.Offset(6), r.t) // the zeros at the top of x[i], and x[i+1]
			g.VPOR(r.t, entry, entry)
			addProducts(y)
		},
		finish: func(z memory, left register) {
			done := g.label("stored")
			for j, s := range sums {
				half := s.(reg.Vec).AsX()
				g.VPMOVZXDQ(half, entry)
				r.store(word(z, 8*j), entry, nil)
				g.VEXTRACTI128(imm(1), s, half)
				g.VPMOVZXDQ(half, s)
				r.store(word(z, 8*j+4), s, nil)
				if j < len(sums)-1 {
					g.CMPQ(left, imm(8*j+8))
					g.JLE(done)
				}
			}
			g.mark(done)
		},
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
	c := columns{width: 1, yBytes: 8}
	c.start = func(z memory) {
		g.MOVQ(z, low)
		g.ANDQ(g.arg("keep"), low)
		g.SHLQ(reg.CL, low)
		g.zero(high)
		g.zero(top)
	}
	c.step = func(x, y memory) {
		g.MOVQ(x, reg.RAX)
		g.MULQ(y)
		g.ADDQ(reg.RAX, low)
		g.ADCQ(reg.RDX, high)
		g.ADCQ(imm(0), top)
	}
	c.finish = func(z memory, _ register) {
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
	}
	g.overColumns(c)
	g.RET()
}
