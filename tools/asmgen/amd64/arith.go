package amd64

import "github.com/mmcloughlin/avo/reg"

func addAsm(g *amd64) { g.carryChain("addAsm", g.ADCQ) }
func subAsm(g *amd64) { g.carryChain("subAsm", g.SBBQ) }

// carryChain emits z = x ± y: the odd words singly, then four at a time. DEC
// and LEA leave the carry alone.
func (g *amd64) carryChain(name string, step func(src, dst op)) {
	g.function(name, "func(z, x, y *uint64, n int) (carry uint64)")
	z, x, y := g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("y"))
	fours, t := g.load(g.arg("n")), g.take()
	ones := g.load(fours)
	g.SHRQ(imm(2), fours)
	g.INCQ(fours)
	g.ANDQ(imm(3), ones) // also clears the carry
	g.INCQ(ones)
	loop := func(count register, unroll int) {
		test := g.label("test")
		g.JMP(test)
		top := g.here("loop")
		for j := range unroll {
			g.MOVQ(word(at(x), j), t)
			step(word(at(y), j), t)
			g.MOVQ(t, word(at(z), j))
		}
		for _, p := range []register{x, y, z} {
			g.LEAQ(word(at(p), unroll), p)
		}
		g.mark(test)
		g.DECQ(count)
		g.JNZ(top)
	}
	loop(ones, 1)
	loop(fours, 4)
	g.ADCQ(ones, ones)
	g.Store(ones, g.Return("carry"))
	g.RET()
}

func prefetchAsm(g *amd64) {
	const lineWords = 8
	g.function("prefetchAsm", "func(x *uint64, n int)")
	x, n := g.load(g.arg("x")), g.load(g.arg("n"))
	loop := g.here("line")
	g.PREFETCHT0(at(x))
	g.ADDQ(imm(8*lineWords), x)
	g.SUBQ(imm(lineWords), n)
	g.JGT(loop)
	g.RET()
}

func addMulAsm(g *amd64) {
	g.function("addMulAsm", "func(z, x *uint64, n int, y uint64) (carry uint64)")
	g.MOVQ(g.arg("y"), reg.RDX)
	g.Store(g.addMul(g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("n"))), g.Return("carry"))
	g.RET()
}

// addMul emits z += x·DX for n words: blocks of eight, then of four, two and one. It
// destroys its arguments, and returns the register that holds the carry.
func (g *amd64) addMul(z, x, n register) register {
	carry, spare, lo, zero := g.take(), g.take(), g.take(), g.take()
	g.zero(carry)
	block := func(length int) {
		g.zero(zero)
		in, out := carry, spare
		for j := range length {
			g.MULXQ(word(at(x), j), lo, out)
			g.ADCXQ(in, lo)
			g.ADOXQ(word(at(z), j), lo)
			g.MOVQ(lo, word(at(z), j))
			in, out = out, in
		}
		g.ADCXQ(zero, in)
		g.ADOXQ(zero, in)
		if in != carry {
			g.MOVQ(in, carry)
		}
		g.ADDQ(imm(8*length), x)
		g.ADDQ(imm(8*length), z)
	}
	tail := g.label("tail")
	g.SUBQ(imm(8), n)
	g.JB(tail)
	loop := g.hotLoop("eight")
	block(8)
	g.SUBQ(imm(8), n)
	g.JAE(loop)
	g.mark(tail)
	for length := 4; length > 0; length /= 2 {
		skip := g.label("skip")
		g.TESTB(imm(length), n.As8())
		g.JZ(skip)
		block(length)
		g.mark(skip)
	}
	return carry
}

// mulAsm streams all of x past each block of y.
func mulAsm(g *amd64) {
	g.function("mulAsm", "func(z, x, y *uint64, n int)")
	w, y := g.newWindow(), g.load(g.arg("y"))
	s := stream{xEnd: g.end("x"), tEnd: g.end("z"), i: g.take()}
	g.blocks(s.i, func(width int, first bool) {
		g.Commentf("z += x * (%d words of y)", width)
		w.live = 0
		g.MOVQ(g.arg("x"), s.i)
		g.SUBQ(s.xEnd, s.i)
		g.streamRows(w, s, words(at(y), width), !first)
		g.spill(w, at(s.tEnd))
		g.ADDQ(imm(8*width), y)
		g.ADDQ(imm(8*width), s.tEnd)
	})
	g.RET()
}

// mulLowAsm is mulAsm with each stream cut off at word n of the product. The
// last width-1 rows of a block reach past it, so they narrow a word at a time.
func mulLowAsm(g *amd64) {
	g.function("mulLowAsm", "func(z, x, y *uint64, n int)")
	w, y := g.newWindow(), g.load(g.arg("y"))
	s := stream{xEnd: g.end("x"), tEnd: g.end("z"), i: g.take()}
	g.blocks(s.i, func(width int, first bool) {
		g.Commentf("z += x * (%d words of y) mod 2^(64n)", width)
		w.live = 0
		narrow := width - 1
		g.SUBQ(imm(8*narrow), s.xEnd)
		g.SUBQ(imm(8*narrow), s.tEnd)
		g.MOVQ(g.arg("x"), s.i)
		g.SUBQ(s.xEnd, s.i)
		g.streamRows(w, s, words(at(y), width), !first)
		for j := range narrow {
			w.live = narrow - j
			g.streamRow(w, s, j, words(at(y), w.live), !first)
		}
		g.ADDQ(imm(8*width), y)
		g.SUBQ(imm(8), s.xEnd)
		g.ADDQ(imm(8*narrow), s.tEnd)
	})
	g.RET()
}

// sqrAsm sums x[i]·x[j] for i < j only, then doubles that and adds the squares.
func sqrAsm(g *amd64) {
	g.function("sqrAsm", "func(z, x *uint64, n int)")
	squareStraight(g)
	w, block := g.newWindow(), g.load(g.arg("x"))
	s := stream{xEnd: g.end("x"), tEnd: g.end("z"), i: g.take()}
	g.blocks(s.i, func(width int, first bool) {
		g.Commentf("The products among %d words of x", width)
		w.live = 0
		g.LEAQ(word(at(block), width), s.i)
		g.SUBQ(s.xEnd, s.i)
		for j := 1; j < width; j++ {
			g.streamRow(w, s, j-width, words(at(block), j), !first)
		}
		g.Comment("Their products with the words above them")
		g.streamRows(w, s, words(at(block), width), !first)
		g.spill(w, at(s.tEnd))
		g.ADDQ(imm(8*width), block)
		g.ADDQ(imm(8*width), s.tEnd)
	})

	g.Comment("z = 2z + the squares; the carry flag doubles and the overflow flag adds")
	g.releaseAll()
	count := g.reserve(reg.RCX)
	x, z := g.load(g.arg("x")), g.load(g.arg("z"))
	square, t := g.takeN(2), g.take()
	g.MOVQ(g.arg("n"), count)
	g.zero(t)
	g.MOVQ(t, at(z))
	done := g.label("done")
	loop := g.hotLoop("diagonal")
	for j := range 2 {
		g.MOVQ(word(at(x), j), reg.RDX)
		g.MULXQ(reg.RDX, square[0], square[1])
		for half, part := range square {
			g.MOVQ(word(at(z), 2*j+half), t)
			g.ADCXQ(t, t)
			g.ADOXQ(part, t)
			g.MOVQ(t, word(at(z), 2*j+half))
		}
		g.LEAQ(at(count).Offset(-1), count)
		g.jumpIfCXZero(done)
	}
	g.LEAQ(word(at(x), 2), x)
	g.LEAQ(word(at(z), 4), z)
	g.JMP(loop)
	g.mark(done)
	g.RET()
}

// squareStraight is the start of sqrAsm. It returns for the lengths at which loops would take a third of the time.
func squareStraight(g *amd64) {
	const first, last = 2, 10
	defer g.releaseAll()
	n, looped := g.load(g.arg("n")), g.label("looped")
	g.SUBQ(imm(first), n)
	g.CMPQ(n, imm(last-first))
	g.JA(looped)
	w, x, z := g.newWindow(), g.load(g.arg("x")), g.load(g.arg("z"))
	g.dispatch(n, 0, last-first, func(k int) {
		twoBlocks{amd64: g, n: first + k, w: w, t: at(z)}.square(x)
		g.spill(w, at(z))
		g.RET()
	})
	g.mark(looped)
}
