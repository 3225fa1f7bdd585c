package amd64

import (
	"math/bits"

	"github.com/mmcloughlin/avo/reg"

	"github.com/binpow/binpow/internal/asmspec"
)

// formulaParameters start those of every function that runs a ring.Formula.
const formulaParameters = "func(registers, carry *uint64, formula *uint32, length int, "

// evaluateUnrolled runs a ring.Formula under any odd modulus.
func evaluateUnrolled(g *amd64) {
	g.function("evaluateUnrolled", formulaParameters+"m *uint64, n int, k0, k1 uint64)")
	g.eachUnrolled(minUnrolled, maxUnrolled, func(p *product) {
		g.evaluate(p, func(p *product) *window {
			w, _ := g.reduceUnrolled(p)
			return w
		})
	})
}

// evaluateSparse is evaluateUnrolled for the modulus m3·B³ + m1·B + (B - 1).
func evaluateSparse(g *amd64) {
	g.function("evaluateSparse", formulaParameters+"m1, m3 uint64)")
	d1 := g.AllocLocal(8)
	g.MOVQ(g.arg("m1"), reg.RDX)
	g.INCQ(reg.RDX)
	g.MOVQ(reg.RDX, d1)
	g.evaluate(newProduct(4, memory{}), func(p *product) *window { return g.reduceSparse(p, d1) })
	g.RET()
}

// reduceSparse is reduceUnrolled for m = m3·B³ + d1·B - 1. Since -1/m ≡ 1 mod B, the quotient q of a row
// is the lowest word itself. Adding q·m cancels that word, and leaves two products that do not overlap.
func (g *amd64) reduceSparse(p *product, d1 memory) *window {
	g.Comment("w = (the low half + q * m) / R")
	w, t := g.lowHalf(p), g.takeN(3)
	for range p.n {
		q := w.regs[0]
		g.MOVQ(q, reg.RDX)
		g.MULXQ(d1, t[0], t[1])
		g.MULXQ(g.arg("m3"), t[2], q)
		w.regs = append(w.regs[1:], q)
		g.chain(g.ADDQ, g.ADCQ, w.regs, func(j int) op { return []op{t[0], t[1], t[2], imm(0)}[j] })
	}

	g.Comment("z = w + the high half, less m if that carries")
	g.chain(g.ADDQ, g.ADCQ, w.regs, func(j int) op { return p.word[p.n+j] })
	g.SBBQ(t[0], t[0])
	for i, name := range []string{"m1", "m3"} {
		g.MOVQ(g.arg(name), t[1+i])
		g.ANDQ(t[0], t[1+i])
	}
	g.chain(g.SUBQ, g.SBBQ, w.regs, func(j int) op { return []op{t[0], t[1], imm(0), t[2]}[j] })
	return w
}

// evaluateFolding runs a ring.Formula on plain numbers, under a modulus for which B^n is congruent to the one word c.
func evaluateFolding(g *amd64) {
	g.function("evaluateFolding", formulaParameters+"n int, c uint64)")
	g.eachUnrolled(asmspec.MinFolding, asmspec.MaxFolding, func(p *product) { g.evaluate(p, g.foldUnrolled) })
}

// foldUnrolled is [twoBlocks.fold] with the result in a window.
func (g *amd64) foldUnrolled(p *product) *window {
	g.Comment("w = the low half + c * the high half")
	w, lo, hi := g.lowHalf(p), g.take(), g.take()
	g.MOVQ(g.arg("c"), reg.RDX)
	g.zero(lo)
	for j, r := range w.regs {
		if j > 0 {
			g.ADOXQ(hi, r)
		}
		g.MULXQ(p.word[p.n+j], lo, hi)
		g.ADCXQ(lo, r)
	}
	g.zeroKeepingFlags(lo)
	g.ADOXQ(lo, hi)
	g.ADCXQ(lo, hi)

	g.Comment("w += c * the word above it")
	g.MULXQ(hi, lo, hi)
	g.chain(g.ADDQ, g.ADCQ, w.regs[:3], func(j int) op { return []op{lo, hi, imm(0)}[j] })
	done := g.label("folded")
	g.JCC(done) // nearly always
	for _, r := range w.regs[3:] {
		g.ADCQ(imm(0), r)
	}
	g.JCC(done)
	g.chain(g.ADDQ, g.ADCQ, w.regs[:3], func(j int) op { return []op{reg.RDX, imm(0), imm(0)}[j] })
	g.mark(done)
	return w
}

// The bytes of a ring.Operation.
const (
	kindByte = iota
	zByte
	xByte
	yByte
	operationBytes
)

// evaluate writes the loop over a formula, on elements as long as the factors of p.
// reduce returns the element of a product.
func (g *amd64) evaluate(p *product, reduce func(*product) *window) {
	operation, end := g.load(g.arg("formula")), g.arg("length") // whose place the end of the formula takes
	g.MOVQ(end, reg.RDX)
	g.LEAQ(memory{Base: operation, Index: reg.RDX, Scale: operationBytes}, reg.RDX)
	g.MOVQ(reg.RDX, end)
	locate := func(r register, field int) {
		g.MOVBLZX(at(operation).Offset(field), r.As32())
		if size := uint(8 * p.n); bits.OnesCount(size) == 1 { // which spares the multiplier
			g.SHLL(imm(bits.TrailingZeros(size)), r.As32())
		} else {
			g.IMUL3L(imm(8*p.n), r.As32(), r.As32())
		}
		g.ADDQ(g.arg("registers"), r)
	}

	x, y := g.take(), g.take()
	free := g.free
	square, sum, difference, done := g.label("square"), g.label("sum"), g.label("difference"), g.label("done")
	next := g.here("next") // not hotLoop: with padding here, the assembler never settles the sizes of the jumps
	locate(x, xByte)
	g.CMPB(at(operation).Offset(kindByte), imm(asmspec.OpSqr))
	g.JEQ(square)
	locate(y, yByte)
	g.CMPB(at(operation).Offset(kindByte), imm(asmspec.OpAdd))
	g.JEQ(sum)
	g.JHI(difference)
	finish := func(w *window) {
		locate(reg.RDX, zByte)
		g.spill(w, at(reg.RDX))
		g.ADDQ(imm(operationBytes), operation)
		g.CMPQ(operation, end)
		g.JNE(next)
		g.JMP(done)
		g.free, p = free, newProduct(p.n, p.stack)
	}

	g.multiply(p, numberAt(x, p.n), numberAt(y, p.n))
	finish(reduce(p))

	g.mark(square)
	g.release(y)
	g.square(p, numberAt(x, p.n))
	finish(reduce(p))

	g.mark(sum)
	finish(g.foldedChain(g.ADDQ, g.ADCQ, p.n, x, y))

	g.mark(difference)
	finish(g.foldedChain(g.SUBQ, g.SBBQ, p.n, x, y))
	g.mark(done)
}

// foldedChain returns x + y or x - y. The first carry is a toss-up, so it
// chooses between R mod m and zero without a branch. A second is rare.
func (g *amd64) foldedChain(first, rest func(src, dst op), n int, x, y register) *window {
	g.Commentf("x and y, %d words, and then R mod m for each carry", n)
	w := &window{regs: g.takeN(n)}
	g.fill(w, words(at(x), n))
	g.chain(first, rest, w.regs, func(j int) op { return word(at(y), j) })
	g.MOVQ(g.arg("carry"), x)
	g.LEAQ(word(at(x), n), y)
	again := g.here("fold")
	g.CMOVQCS(x, y)
	g.chain(first, rest, w.regs, func(j int) op { return word(at(y), j) })
	g.JCS(again)
	return w
}
