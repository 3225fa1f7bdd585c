package amd64

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A strip of a product of doubles is up to two vectors wide. It is summed in tiles of six rows, whose
// twelve sums keep two multipliers busy. Every sum takes one fused multiply-add for each step of the
// depth, in order, so the width of the vectors does not change a bit of it.
//
// Goto and van de Geijn, "Anatomy of high-performance matrix multiplication", 2008.

const stripTileRows = 6

// A doubleStrip holds the registers of one such kernel. Strides are in bytes.
type doubleStrip struct {
	*amd64
	lanes     int
	sums, row []vector
	entry     vector

	z, x, rows, zStride, xStride, yStride register
	mask                                  register // AVX2: points to the mask of the last vector
	upper, lower, y, steps                register // the first two point to rows 0 and 3 of a tile of x
}

// stripDoubles has a loop for a strip of one vector, of two, and of two whole ones, which need no mask.
func stripDoubles(name string, lanes int) func(*amd64) {
	return func(g *amd64) {
		g.function(name, "func(z, x, y *float64, zStride, xStride, yStride, rows, depth, columns, add int)")
		v, columns := vectorsOf(lanes), g.reserve(reg.RCX)
		k := doubleStrip{amd64: g, lanes: lanes, sums: v[:2*stripTileRows], row: v[12:14], entry: v[14]}
		k.z, k.x, k.rows = g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("rows"))
		k.zStride, k.xStride, k.yStride = g.load(g.arg("zStride")), g.load(g.arg("xStride")), g.load(g.arg("yStride"))
		k.mask, k.upper, k.lower, k.y, k.steps = g.take(), g.take(), g.take(), g.take(), g.take()
		for _, stride := range []register{k.zStride, k.xStride, k.yStride} {
			g.SHLQ(imm(3), stride)
		}
		partial, narrow := g.label("partial"), g.label("narrow")
		g.CMPQ(g.arg("columns"), imm(2*lanes))
		g.JNE(partial)
		k.tiles(2, false)
		g.mark(partial)
		k.setMask(columns)
		g.CMPQ(g.arg("columns"), imm(lanes))
		g.JLE(narrow)
		k.tiles(2, true)
		g.mark(narrow)
		k.tiles(1, true)
	}
}

// setMask turns off the last -columns mod lanes of a vector.
func (k doubleStrip) setMask(cx register) {
	k.MOVQ(k.arg("columns"), cx)
	k.NEGQ(cx)
	k.ANDQ(imm(k.lanes-1), cx)
	if k.lanes == 8 {
		k.MOVL(operand.U32(0xff), k.mask.As32())
		k.SHRL(reg.CL, k.mask.As32())
		k.KMOVW(k.mask.As32(), reg.K1)
		return
	}
	const on = math.MaxUint64
	k.LEAQ(k.constant([8]uint64{on, on, on, on}), k.mask)
	k.LEAQ(memory{Base: k.mask, Index: cx, Scale: 8}, k.mask)
}

// tiles emits the loop over a strip of the given vectors, and returns from the function.
func (k doubleStrip) tiles(vectors int, masked bool) {
	next, last, done := k.here("tile"), k.label("last"), k.label("done")
	k.CMPQ(k.rows, imm(stripTileRows))
	k.JLT(last)
	k.tile(stripTileRows, vectors, masked)
	k.LEAQ(memory{Base: k.x, Index: k.xStride, Scale: 4}, k.x)
	k.LEAQ(memory{Base: k.x, Index: k.xStride, Scale: 2}, k.x)
	k.SUBQ(imm(stripTileRows), k.rows)
	k.JNE(next)
	k.JMP(done)
	k.mark(last)
	k.dispatch(k.rows, 1, stripTileRows-1, func(rows int) {
		k.tile(rows, vectors, masked)
		k.JMP(done)
	})
	k.mark(done)
	k.VZEROUPPER()
	k.RET()
}

// tile sums the given rows, and moves z past them.
func (k doubleStrip) tile(rows, vectors int, masked bool) {
	sums := func(i int) []vector { return k.sums[2*i:][:vectors] }
	started := k.label("started")
	for i := range rows {
		for _, s := range sums(i) {
			k.VXORPD(s.AsX(), s.AsX(), s.AsX()) // which clears all of it
		}
	}
	k.CMPQ(k.arg("add"), imm(0))
	k.JEQ(started)
	k.MOVQ(k.z, k.y)
	for i := range rows {
		k.loadRow(k.y, sums(i), masked)
		k.ADDQ(k.zStride, k.y)
	}
	k.mark(started)

	pointers := []register{k.upper, k.lower}[:(rows+2)/3]
	if k.MOVQ(k.x, k.upper); rows > 3 {
		k.LEAQ(memory{Base: k.x, Index: k.xStride, Scale: 2}, k.lower)
		k.ADDQ(k.xStride, k.lower)
	}
	k.MOVQ(k.arg("y"), k.y)
	k.MOVQ(k.arg("depth"), k.steps)
	loop := k.here("step")
	k.loadRow(k.y, k.row[:vectors], masked)
	for i := range rows {
		entry := at(pointers[i/3])
		if i%3 > 0 {
			entry = entry.Idx(k.xStride, uint8(i%3))
		}
		k.VBROADCASTSD(entry, k.entry)
		for j, s := range sums(i) {
			k.VFMADD231PD(k.row[j], k.entry, s)
		}
	}
	for _, p := range pointers {
		k.ADDQ(imm(8), p)
	}
	k.ADDQ(k.yStride, k.y)
	k.DECQ(k.steps)
	k.JNE(loop)

	for i := range rows {
		k.storeRow(sums(i), k.z, masked)
		k.ADDQ(k.zStride, k.z)
	}
}

// loadRow reads vectors from p. If masked, the last touches no memory past the strip.
func (k doubleStrip) loadRow(p register, row []vector, masked bool) {
	for j, v := range row {
		switch from := word(at(p), j*k.lanes); {
		case !masked || j < len(row)-1:
			k.VMOVUPD(from, v)
		case k.lanes == 8:
			k.VMOVUPD_Z(from, reg.K1, v)
		default:
			k.VMOVUPD(at(k.mask), k.entry)
			k.VMASKMOVPD(from, k.entry, v)
		}
	}
}

// storeRow undoes loadRow.
func (k doubleStrip) storeRow(row []vector, p register, masked bool) {
	for j, v := range row {
		switch to := word(at(p), j*k.lanes); {
		case !masked || j < len(row)-1:
			k.VMOVUPD(v, to)
		case k.lanes == 8:
			k.VMOVUPD(v, reg.K1, to)
		default:
			k.VMOVUPD(at(k.mask), k.entry)
			k.VMASKMOVPD(v, k.entry, to)
		}
	}
}

// balanceAVX2 multiplies whole numbers by a scale, and takes the nearest multiple of p from each.
// VROUNDPD names its own rounding mode, so the thread's only moves the estimate of the quotient.
func balanceAVX2(g *amd64) {
	g.function("balanceAVX2", "func(z, x *float64, vectors int, scale, p, reciprocal float64)")
	const toNearest = 8 // and without an exception
	z, x, left, v := g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("vectors")), vectorsOf(4)
	scale, p, reciprocal, number, quotient := v[0], v[1], v[2], v[3], v[4]
	g.VBROADCASTSD(g.arg("scale"), scale)
	g.VBROADCASTSD(g.arg("p"), p)
	g.VBROADCASTSD(g.arg("reciprocal"), reciprocal)
	loop := g.hotLoop("vector")
	g.VMULPD(at(x), scale, number)
	g.VMULPD(number, reciprocal, quotient)
	g.VROUNDPD(imm8(toNearest), quotient, quotient)
	g.VFNMADD231PD(quotient, p, number)
	g.VMOVUPD(number, at(z))
	g.ADDQ(imm(32), x)
	g.ADDQ(imm(32), z)
	g.DECQ(left)
	g.JNE(loop)
	g.VZEROUPPER()
	g.RET()
}
