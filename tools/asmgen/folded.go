package main

import (
	"slices"

	"github.com/mmcloughlin/avo/reg"
)

// The folding kernel reduces with a table in place of a quotient. With B = 2^52,
// dividing t by B^r mod m is
//
//	u = t[0]·T[0] + … + t[r-1]·T[r-1]    where T[i] = B^(i+1-r) mod m, so T[r-1] = 1
//	z = (u + q·m)/B + floor(t/B^r)       where the one limb q makes that exact
//
// That is as many products as the low and the high half of ifma.go, but they fill
// every lane, need no shuffle, and wait for one pass of carries where those wait
// for two. A long number takes two such stages, so that the table stays in the
// first cache.

const minFolded, maxFolded = 1, 10 // vectors

// folded holds the state of one body.
type folded struct {
	*straight
	t, source, table register // source points at the limbs being folded
	stages           register
}

func productFolded(g *amd64) {
	g.function("productFolded", "func(z, x, y, constants, t, tableEnd *uint64, v, rows, stages int)")
	f := folded{straight: newStraight(g, 1), t: g.load(g.arg("t")), source: g.take(), table: g.take(), stages: g.load(g.arg("stages"))}
	g.dispatch(g.load(g.arg("v")), minFolded, maxFolded, func(v int) {
		f.v = v
		square, reduce := f.label("square"), f.label("reduce")
		f.CMPQ(f.x, f.y)
		f.JEQ(square)
		f.unused = zmm()[2:]
		f.multiply()
		f.JMP(reduce)
		f.mark(square)
		f.Comment("t = x * x")
		f.unused = zmm()[2:]
		f.product(make([]vector, 2*v), true, func(c int, total vector) {
			f.VMOVDQU64(total, limb(f.t, c))
			f.drop(total)
		})
		f.mark(reduce)
		f.unused = zmm()[2:]
		f.reduce()
	})
}

func (f folded) takeZeros(n int) []vector {
	vectors := make([]vector, n)
	for i := range vectors {
		vectors[i] = f.takeVector()
		f.VPXORQ(vectors[i], vectors[i], vectors[i])
	}
	return vectors
}

// multiply stores the columns of x·y in t. It is a loop over the vectors of x, since
// few products are not squares, and they should not push the square out of the
// cache of decoded instructions.
func (f folded) multiply() {
	f.Comment("t = x * y")
	window, below, vec := f.takeZeros(f.v), f.takeZeros(1)[0], f.takeVector()
	offset := f.source
	f.zero(offset)
	f.VMOVDQU64(at(f.x), vec)
	loop := f.here("row")
	columns, tiles := make([]column, f.v), make([]straightTile, f.v)
	for j := range tiles {
		columns[j].sums = []vector{window[j]}
		tiles[j] = straightTile{b: limb(f.y, j), column: &columns[j]}
	}
	f.row(vec, below, tiles)
	for j := range columns {
		if total := f.total(&columns[j]); j == 0 {
			f.VMOVDQU64(total, indexed(f.t, offset))
		} else {
			f.VMOVDQA64(total, window[j-1])
		}
	}
	f.VPXORQ(window[f.v-1], window[f.v-1], window[f.v-1])
	f.VMOVDQA64(vec, below)
	f.VPXORQ(vec, vec, vec)
	f.ADDQ(imm(vectorSize), offset)
	f.CMPQ(offset, imm(f.v*vectorSize))
	f.JEQ(loop) // the row past the top of x
	done := f.label("multiplied")
	f.JA(done)
	f.VMOVDQU64(indexed(f.x, offset), vec)
	f.JMP(loop)
	f.mark(done)
	for j, v := range window[:f.v-1] {
		f.VMOVDQU64(v, limb(f.t, f.v+1+j))
	}
}

// reduce runs the stages. Each leaves its limbs in t for the next, and the last in z.
func (f folded) reduce() {
	// The high parts of a row's products are a limb above the low parts, which
	// is where they belong after the division by B.
	high, carry := make([]vector, f.v), f.takeZeros(1)[0]
	for c := range high {
		high[c] = f.takeVector()
		f.VMOVDQU64(limb(f.t, c), high[c])
	}
	f.MOVQ(f.t, f.source)
	stage, fold := f.here("stage"), f.label("fold")
	f.normalize(high, carry)
	f.TESTQ(f.stages, f.stages)
	f.JNZ(fold)
	f.VZEROUPPER()
	f.RET()

	f.mark(fold)
	rows := f.load(f.arg("rows"))
	above := f.take()
	f.LEAQ(memory{Base: f.source, Index: rows, Scale: 8}, above)
	f.Comment("The table has an even number of rows, without the last and with a zero first if need be")
	f.ANDQ(imm(1), rows)
	f.LEAQ(memory{Base: f.source, Index: rows, Scale: 8, Disp: -8}, f.source)
	low := f.tableRows(high)

	f.Comment("Add q * m, and divide by B")
	q := f.takeZeros(1)[0]
	f.VPBROADCASTQ(low[0].AsX(), carry)
	f.VPADDQ_BCST(word(at(above), -1), carry, carry)
	f.VPMADD52LUQ_BCST(limb(f.table, f.v), carry, q)
	// The lowest column becomes a multiple of B by gaining less than B.
	f.VPADDQ(f.mask, carry, carry)
	f.VPSRLQ(imm(limbBits), carry, carry)
	for c := range high {
		f.VPADDQ(limb(above, c), high[c], high[c])
	}
	f.addRow(low, high, q, at(f.table))
	for c := range high {
		f.VALIGNQ(imm(1), low[c], append(low, f.none)[c+1], low[c])
		f.VPADDQ(low[c], high[c], high[c])
	}
	f.MOVQ(above, f.source)
	f.DECQ(f.stages)
	f.CMOVQEQ(f.arg("z"), f.source)
	f.JMP(stage)
	f.release(rows, above)
}

// tableRows sets high and the vectors that it returns to the two parts of the sum
// of the limbs times the table. A short number takes its rows into several sums in
// turn, to hide the latency of the multipliers.
func (f folded) tableRows(high []vector) (low []vector) {
	for _, v := range high {
		f.VPXORQ(v, v, v)
	}
	low = f.takeZeros(f.v)
	otherLow, otherHigh := low, high
	if f.v < 4 {
		otherLow, otherHigh = f.takeZeros(f.v), f.takeZeros(f.v)
	}
	f.MOVQ(f.constants, f.table)
	loop := f.here("rows")
	for i, sums := range [][2][]vector{{low, high}, {otherLow, otherHigh}} {
		factor := f.broadcast(word(at(f.source), i))
		f.addRow(sums[0], sums[1], factor, limb(f.table, i*f.v))
		f.drop(factor)
	}
	f.ADDQ(imm(16), f.source)
	f.ADDQ(imm(2*f.v*vectorSize), f.table)
	f.CMPQ(f.table, f.arg("tableEnd"))
	f.JB(loop)
	if f.v < 4 {
		for c := range low {
			f.VPADDQ(otherLow[c], low[c], low[c])
			f.VPADDQ(otherHigh[c], high[c], high[c])
		}
	}
	return slices.Clip(low)
}

func (f folded) addRow(low, high []vector, factor vector, row memory) {
	for c := range low {
		entry := f.takeVector()
		f.VMOVDQU64(row.Offset(c*vectorSize), entry)
		f.VPMADD52LUQ(factor, entry, low[c])
		f.VPMADD52HUQ(factor, entry, high[c])
		f.drop(entry)
	}
}

// normalize stores the columns at f.source as limbs, apart from the highest, which
// keeps its carry. The top lane of carry goes into the lowest.
//
// One pass leaves a limb too large about once in 2^45, unless the numbers were
// built for it. A scalar loop then finishes the work, so the time is not constant.
func (f folded) normalize(columns []vector, carry vector) {
	f.Comment("Carry")
	excess, below := f.takeZeros(1)[0], carry
	for c, v := range columns {
		var mask op = f.mask
		if c == len(columns)-1 {
			const limbMask = 1<<limbBits - 1
			mask = f.constant([lanes]uint64{limbMask, limbMask, limbMask, limbMask, limbMask, limbMask, limbMask, 1<<64 - 1})
		}
		out, in := f.takeVector(), f.takeVector()
		f.VPSRLQ(imm(limbBits), v, out)
		f.VPANDQ(mask, v, v)
		f.VALIGNQ(imm(lanes-1), below, out, in)
		f.VPADDQ(in, v, v)
		f.VMOVDQU64(v, limb(f.source, c))
		f.VPTERNLOGQ(imm8(0xf4), mask, v, excess) // excess |= v &^ mask
		if f.drop(in); c > 0 {
			f.drop(below)
		}
		below = out
	}
	f.VPTESTMQ(excess, excess, reg.K1)
	f.drop(excess, below)
	clean := f.label("clean")
	f.KORTESTW(reg.K1, reg.K1)
	f.JZ(clean)
	i, over := f.take(), reg.RDX
	current := memory{Base: f.source, Index: i, Scale: 8}
	f.zero(i)
	ripple := f.here("ripple")
	f.MOVQ(current, over)
	f.SHRQ(imm(limbBits), over)
	f.ADDQ(over, word(current, 1))
	f.SHLQ(imm(limbBits), over)
	f.SUBQ(over, current)
	f.INCQ(i)
	f.CMPQ(i, imm(len(columns)*lanes-1))
	f.JB(ripple)
	f.release(i)
	f.mark(clean)
}
