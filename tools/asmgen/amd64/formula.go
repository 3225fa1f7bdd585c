package amd64

import (
	"github.com/mmcloughlin/avo/reg"

	"github.com/binpow/binpow/internal/asmspec"
)

// evaluateUnrolled runs a ring.Formula. The bytes of an operation are its kind, z, x and y.
func evaluateUnrolled(g *amd64) {
	g.function("evaluateUnrolled", "func(z, registers, m, carry *uint64, n int, k0, k1 uint64, formula *uint32, length int)")
	g.eachUnrolled(func(p *product) {
		x, y := g.take(), g.take()
		free := g.free
		square, sum, difference, done := g.label("square"), g.label("sum"), g.label("difference"), g.label("done")
		next := g.here("next") // not hotLoop: with padding here, the assembler never settles the sizes of the jumps
		g.decode(p.n, x, y)
		g.CMPL(reg.EDX, imm(asmspec.OpAdd))
		g.JEQ(sum)
		g.JHI(difference)
		g.CMPL(reg.EDX, imm(asmspec.OpSqr))
		g.JEQ(square)
		finish := func() {
			g.DECQ(g.arg("length"))
			g.JNZ(next)
			g.JMP(done)
			g.free, p = free, newProduct(p.n, p.stack)
		}

		g.multiply(p, numberAt(x, p.n), numberAt(y, p.n))
		g.reduceToZ(p)
		finish()

		g.mark(square)
		g.release(y)
		g.square(p, numberAt(x, p.n))
		g.reduceToZ(p)
		finish()

		g.mark(sum)
		g.foldedChain(g.ADDQ, g.ADCQ, p.n, x, y)
		finish()

		g.mark(difference)
		g.foldedChain(g.SUBQ, g.SBBQ, p.n, x, y)
		finish()
		g.mark(done)
	})
}

// decode steps past an operation on elements of n words. It points x, y and the
// argument z at the elements, and leaves the kind in DX.
func (g *amd64) decode(n int, x, y register) {
	operation, z := g.load(g.arg("formula")), g.take()
	g.MOVQ(g.arg("registers"), reg.RDX)
	for i, r := range []register{z, x, y} {
		g.MOVBLZX(at(operation).Offset(1+i), r.As32())
		g.IMUL3Q(imm(8*n), r, r)
		g.ADDQ(reg.RDX, r)
	}
	g.MOVQ(z, g.arg("z"))
	g.MOVBLZX(at(operation), reg.EDX)
	g.ADDQ(imm(4), operation)
	g.MOVQ(operation, g.arg("formula"))
	g.release(operation, z)
}

// foldedChain stores x + y or x - y in z. The first carry is a toss-up, so it
// chooses between R mod m and zero without a branch. A second is rare.
func (g *amd64) foldedChain(first, rest func(src, dst op), n int, x, y register) {
	g.Commentf("x and y, %d words, and then R mod m for each carry", n)
	w := &window{live: n, regs: g.takeN(n)}
	for j, r := range w.regs {
		g.MOVQ(word(at(x), j), r)
	}
	g.chain(first, rest, w.regs, func(j int) op { return word(at(y), j) })
	g.MOVQ(g.arg("carry"), x)
	g.LEAQ(word(at(x), n), y)
	again := g.here("fold")
	g.CMOVQCS(x, y)
	g.chain(first, rest, w.regs, func(j int) op { return word(at(y), j) })
	g.JCS(again)
	g.MOVQ(g.arg("z"), x)
	g.spill(w, at(x))
}
