package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The transform's kernels for processors with MULX but no IFMA. They follow their
// Go twins, which the compiler fills with moves because it has only MUL.

type scalarTransform struct {
	*amd64
	p, twice, spare register
}

func newScalarTransform(g *amd64, name, signature string) scalarTransform {
	g.function(name, signature)
	t := scalarTransform{g, g.load(g.arg("p")), g.take(), g.take()}
	g.LEAQ(indexed(t.p, t.p), t.twice)
	return t
}

// times sets z = DX·w/R, between -p and p, for a factor shifted to the top of its words.
func (t scalarTransform) times(z register, w, scaled op) {
	t.MULXQ(w, z, z)
	t.IMULQ(scaled, reg.RDX)
	t.MULXQ(t.p, reg.RDX, reg.RDX)
	t.SUBQ(reg.RDX, z)
}

func (t scalarTransform) lower(x, m register) {
	t.MOVQ(x, t.spare)
	t.SUBQ(m, x)
	t.CMOVQCS(t.spare, x)
}

// scalarStage does the first count butterflies of each block.
func scalarStage(name string, inverse bool) func(*amd64) {
	return func(g *amd64) {
		t := newScalarTransform(g, name, "func(x, roots *uint64, blocks, half, count int, p, inverse uint64)")
		x, roots, blocks, half := g.load(g.arg("x")), g.load(g.arg("roots")), g.load(g.arg("blocks")), g.load(g.arg("half"))
		end, w, scaled, a, b := g.take(), g.take(), g.take(), g.take(), g.take()
		lower, upper := at(x), memory{Base: x, Index: half, Scale: 8}
		butterfly := func(i int) {
			g.MOVQ(word(lower, i), a)
			if inverse {
				g.MOVQ(word(upper, i), b)
				g.LEAQ(indexed(a, t.twice), reg.RDX)
				g.SUBQ(b, reg.RDX)
				g.ADDQ(b, a)
				t.times(b, w, scaled)
				t.lower(a, t.twice)
				g.ADDQ(t.p, b)
				g.MOVQ(a, word(lower, i))
				g.MOVQ(b, word(upper, i))
				return
			}
			g.MOVQ(word(upper, i), reg.RDX)
			t.times(b, w, scaled)
			t.lower(a, t.twice)
			g.ADDQ(t.p, a)
			g.LEAQ(indexed(a, b), t.spare)
			g.SUBQ(b, a)
			g.MOVQ(t.spare, word(lower, i))
			g.MOVQ(a, word(upper, i))
		}
		eachBlock := func(body func()) {
			block := g.here("block")
			g.MOVQ(at(roots), w)
			g.SHLQ(imm(64-limbBits), w)
			g.MOVQ(g.arg("inverse"), scaled)
			g.IMULQ(w, scaled)
			body()
			g.LEAQ(upper, x)
			g.ADDQ(imm(8), roots)
			g.DECQ(blocks)
			g.JNE(block)
			g.RET()
		}
		const unrolled = 4
		for n := 1; n <= unrolled; n *= 2 {
			longer := g.label("longer")
			g.CMPQ(half, imm(n))
			g.JA(longer)
			eachBlock(func() {
				for i := range n {
					butterfly(i)
				}
				g.ADDQ(imm(8*n), x)
			})
			g.mark(longer)
		}
		eachBlock(func() {
			g.MOVQ(g.arg("count"), end)
			g.LEAQ(memory{Base: x, Index: end, Scale: 8}, end)
			loop := g.here("butterflies")
			for i := range unrolled {
				butterfly(i)
			}
			g.ADDQ(imm(8*unrolled), x)
			g.CMPQ(x, end)
			g.JB(loop)
		})
	}
}

// combineMULX skips y if d is 0.
func combineMULX(g *amd64) {
	t := newScalarTransform(g, "combineMULX", "func(z, x, y *uint64, n int, c, cScaled, d, dScaled, shift, p uint64)")
	z, x, y, i, shift := g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("y")), g.load(g.arg("n")), g.load(g.arg("shift"))
	mask, sum, other := g.load(operand.U64(1<<limbBits-1)), g.take(), g.take()
	value := func(p register) memory { return memory{Base: p, Index: i, Scale: 8, Disp: -8} }
	loop := func(both bool) {
		next := g.here("value")
		g.MOVQ(value(x), reg.RDX)
		g.ANDQ(mask, reg.RDX)
		t.times(sum, g.arg("c"), g.arg("cScaled"))
		if both {
			g.SHRXQ(shift, value(y), reg.RDX)
			g.ANDQ(mask, reg.RDX)
			t.times(other, g.arg("d"), g.arg("dScaled"))
			g.ADDQ(t.twice, sum)
			g.ADDQ(other, sum)
			t.lower(sum, t.twice)
		} else {
			g.ADDQ(t.p, sum)
		}
		t.lower(sum, t.p)
		g.MOVQ(sum, value(z))
		g.DECQ(i)
		g.JNE(next)
		g.RET()
	}
	both := g.label("both")
	g.CMPQ(g.arg("d"), imm(0))
	g.JNE(both)
	loop(false)
	g.mark(both)
	loop(true)
}
