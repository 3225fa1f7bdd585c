package amd64

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The matrix kernels sum a tile of 8 × 8 entries over a depth, with no reduction.
// Step k of the depth has a vector of a, which is column k of the tile's rows, and
// a vector of b, which is row k of its columns. Each entry of the first is
// broadcast and multiplies all of the second.

// tileIFMA takes entries of one limb or of two. With two, a step has a vector of
// low limbs and then one of high limbs, whose products have no high part. With
// one, the sums are reduced before they are stored.
func tileIFMA(name string, limbs int) func(*amd64) {
	return func(g *amd64) {
		g.function(name, "func(sums, a, b *uint64, depth int, constants *[8]uint64)")
		out, a, b, depth := g.load(g.arg("sums")), g.load(g.arg("a")), g.load(g.arg("b")), g.load(g.arg("depth"))
		v := zmm()
		row, column, sums := v[:limbs], v[2:][:limbs], v[4:][:(limbs+1)*lanes]
		for _, s := range sums {
			g.VPXORQ(s, s, s)
		}
		loop := g.hotLoop("step")
		for j, r := range row {
			g.VMOVDQU64(limb(b, j), r)
		}
		for i := range lanes {
			for k, c := range column {
				g.VPBROADCASTQ(word(limb(a, k), i), c)
				for j, r := range row {
					g.VPMADD52LUQ(c, r, sums[(j+k)*lanes+i])
					if j+k < limbs {
						g.VPMADD52HUQ(c, r, sums[(j+k+1)*lanes+i])
					}
				}
			}
		}
		g.ADDQ(imm(limbs*vectorSize), a)
		g.ADDQ(imm(limbs*vectorSize), b)
		g.DECQ(depth)
		g.JNE(loop)
		if limbs == 1 {
			g.reduceTile(sums[:lanes], sums[lanes:], v[4+len(sums):], v[:4])
			sums = sums[:lanes]
		}
		for i, s := range sums {
			g.VMOVDQU64(s, limb(out, i))
		}
		g.VZEROUPPER()
		g.RET()
	}
}

// reduceTile replaces each low by low + high·2^52 mod m, for m < 2^49.
//
// That sum has three limbs, and the constants are m, 2^52 - m, and for each limb
// its weight w mod m and floor(w·2^52/m). By Shoup's method a limb times its weight
// is then found to within one m, so the total is below 6m.
func (g *amd64) reduceTile(lows, highs, constants, spare []vector) {
	p := g.load(g.arg("constants"))
	for i, c := range constants[:8] {
		g.VPBROADCASTQ(word(at(p), i), c)
	}
	m, minusM, mask, twice, fourTimes := constants[0], constants[1], constants[8], constants[9], constants[10]
	g.MOVQ(operand.U64(1<<limbBits-1), reg.RDX)
	g.VPBROADCASTQ(reg.RDX, mask)
	g.VPADDQ(m, m, twice)
	g.VPADDQ(twice, twice, fourTimes)
	top, q, z := spare[0], spare[1], spare[2]
	for i, low := range lows {
		g.VPSRLQ(imm(limbBits), low, top)
		g.VPADDQ(top, highs[i], highs[i])
		g.VPSRLQ(imm(limbBits), highs[i], top)
		g.VPXORQ(q, q, q)
		g.VPXORQ(z, z, z)
		for k, limb := range []vector{low, highs[i], top} {
			g.VPMADD52LUQ(constants[2+2*k], limb, z)
			g.VPMADD52HUQ(constants[3+2*k], limb, q)
		}
		g.VPMADD52LUQ(minusM, q, z)
		g.VPANDQ(mask, z, low)
		for _, multiple := range []vector{fourTimes, twice, m} {
			g.VPSUBQ(multiple, low, z)
			g.VPMINUQ(z, low, low)
		}
	}
}

// tileAVX2 takes entries of up to 31 bits, four rows at a time. Before each run of
// steps it folds the high half of every sum down, by way of 2^32 mod m.
func tileAVX2(g *amd64) {
	g.function("tileAVX2", "func(sums, a, b *uint64, depth, run int, fold uint64)")
	const rows = 4
	out, a, b, left, steps := g.load(g.arg("sums")), g.take(), g.take(), g.take(), g.take()
	var y []op
	for _, v := range zmm()[:15] {
		y = append(y, v.AsY())
	}
	sums, row, entry, product, fold, none := y[:2*rows], y[8:10], y[10], y[11], y[12], y[13]
	g.MOVQ(g.arg("fold"), reg.RDX)
	g.VMOVQ(reg.RDX, reg.X12)
	g.VPBROADCASTQ(reg.X12, fold)
	g.VPXOR(none, none, none)
	for first := 0; first < lanes; first += rows {
		g.MOVQ(g.arg("a"), a)
		g.MOVQ(g.arg("b"), b)
		g.MOVQ(g.arg("depth"), left)
		for _, s := range sums {
			g.VPXOR(s, s, s)
		}
		run := g.here("run")
		for _, s := range sums {
			g.VPSRLQ(imm(32), s, product)
			g.VPMULUDQ(fold, product, product)
			g.VPBLENDD(imm8(0b10101010), none, s, s)
			g.VPADDQ(product, s, s)
		}
		g.MOVQ(g.arg("run"), steps)
		g.CMPQ(left, steps)
		g.CMOVQLT(left, steps)
		loop := g.hotLoop("step")
		for j, r := range row {
			g.VMOVDQU(word(at(b), 4*j), r)
		}
		for i := range rows {
			g.VPBROADCASTQ(word(at(a), first+i), entry)
			for j, r := range row {
				g.VPMULUDQ(entry, r, product)
				g.VPADDQ(product, sums[2*i+j], sums[2*i+j])
			}
		}
		g.ADDQ(imm(vectorSize), a)
		g.ADDQ(imm(vectorSize), b)
		g.DECQ(steps)
		g.JNE(loop)
		g.SUBQ(g.arg("run"), left)
		g.JGT(run)
		for i, s := range sums {
			g.VMOVDQU(s, word(limb(out, first), 4*i))
		}
	}
	g.VZEROUPPER()
	g.RET()
}
