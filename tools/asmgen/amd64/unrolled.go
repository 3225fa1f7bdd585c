package amd64

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/binpow/binpow/internal/asmspec"
)

const (
	// The lengths that have straight-line Montgomery products.
	minUnrolled, maxUnrolled = 1, asmspec.MaxUnrolledAMD64
	// maxInRegisters is the longest modulus whose double-length product needs no stack.
	maxInRegisters = 5
	// maxPaired is the longest modulus whose reduction is bound by latency.
	maxPaired = 4
	// maxHeld is the longest modulus whose accumulator stays in registers from step to step.
	maxHeld = 3
)

// A product tracks where each word of a double-length product is: in a
// register, on the stack, or nil while it is zero.
type product struct {
	n     int
	word  []op
	stack memory
}

func newProduct(n int, stack memory) *product {
	return &product{n: n, word: make([]op, 2*n), stack: stack}
}

// put gives up r, which holds word i of p.
func (g *amd64) put(p *product, i int, r register) {
	if p.n <= maxInRegisters {
		p.word[i] = r
		return
	}
	p.word[i] = word(p.stack, i)
	g.MOVQ(r, p.word[i])
	g.release(r)
}

// get returns a register that holds word i of p. It leaves the flags alone.
func (g *amd64) get(p *product, i int) register {
	switch v := p.word[i].(type) {
	case register:
		return v
	case memory:
		return g.load(v)
	}
	r := g.take()
	g.zeroKeepingFlags(r)
	return r
}

// productRows sets p to the sum of x[i]·block(i)·B^i for i from first to n-1.
func (g *amd64) productRows(p *product, x []op, first int, block func(i int) []op) {
	w := &window{regs: g.takeN(p.n - first), lo: g.take()}
	for i := first; i < p.n; i++ {
		w.out = g.take()
		g.MOVQ(x[i], reg.RDX)
		g.row(w, block(i), nil)
		g.put(p, i, w.out)
	}
	g.release(w.lo)
	for j, r := range w.regs {
		g.put(p, p.n+j, r)
	}
}

// lowHalf returns a window, with no scratch, that holds the low half of p.
func (g *amd64) lowHalf(p *product) *window {
	w := &window{live: p.n}
	for i := range p.n {
		w.regs = append(w.regs, g.get(p, i))
	}
	return w
}

// reduceUnrolled returns a window that holds p/R mod m, and a spare register.
func (g *amd64) reduceUnrolled(p *product) (*window, register) {
	g.Comment("w = (the low half + q * m) / R")
	lo, out := g.take(), g.take()
	w := g.lowHalf(p)
	w.lo, w.out = lo, out
	m := g.load(g.arg("m"))
	left := p.n
	for ; left >= 2 && p.n <= maxPaired; left -= 2 {
		g.quotientPair(w, words(at(m), p.n))
	}
	for range left {
		g.quotientRow(w, words(at(m), p.n))
	}

	g.Comment("z = w + the high half, less m if that carries")
	g.chain(g.ADDQ, g.ADCQ, w.regs, func(j int) op { return p.word[p.n+j] })
	for _, v := range p.word[p.n:] {
		if r, ok := v.(register); ok {
			g.release(r)
		}
	}
	g.release(w.lo, w.out)
	if len(g.free) >= p.n {
		masked := g.takeN(p.n)
		for j, r := range masked {
			g.zeroKeepingFlags(r)
			g.CMOVQCS(word(at(m), j), r)
		}
		g.chain(g.SUBQ, g.SBBQ, w.regs, func(j int) op { return masked[j] })
	} else { // subtract in any case, and take that back if there was no carry
		g.SBBQ(w.out, w.out)
		g.spill(w, p.stack)
		g.chain(g.SUBQ, g.SBBQ, w.regs, func(j int) op { return word(at(m), j) })
		g.TESTQ(w.out, w.out)
		for j, r := range w.regs {
			g.CMOVQEQ(word(p.stack, j), r)
		}
	}
	return w, m
}

// reduceToZ stores p/R mod m in z, and returns the register that points there.
func (g *amd64) reduceToZ(p *product) register {
	w, z := g.reduceUnrolled(p)
	g.MOVQ(g.arg("z"), z)
	g.spill(w, at(z))
	return z
}

// chain adds or subtracts src(j) to each of dst, with carries.
func (g *amd64) chain(first, rest func(src, dst op), dst []register, src func(j int) op) {
	first(src(0), dst[0])
	for j := 1; j < len(dst); j++ {
		rest(src(j), dst[j])
	}
}

// eachUnrolled emits body for every length from first to last, and runs the one for n.
func (g *amd64) eachUnrolled(first, last int, body func(p *product)) {
	stack := g.AllocLocal(2 * 8 * last)
	g.dispatch(g.load(g.arg("n")), first, last, func(n int) {
		g.releaseAll()
		body(newProduct(n, stack))
		g.RET()
	})
}

// A number is the words of a factor, and the registers that are free once it has been used.
type number struct {
	words []op
	holds []register
}

// numberAt returns the n words that a register points to.
func numberAt(pointer register, n int) number {
	return number{words(at(pointer), n), []register{pointer}}
}

// multiply sets p = x·y.
func (g *amd64) multiply(p *product, x, y number) {
	g.Commentf("x * y, %d words", p.n)
	g.productRows(p, x.words, 0, func(int) []op { return y.words })
	g.release(slices.Concat(x.holds, y.holds)...)
}

// square sets p = x².
func (g *amd64) square(p *product, x number) {
	g.Commentf("x[i] * x[j] for i < j, %d words", p.n)
	g.productRows(p, x.words, 1, func(i int) []op { return x.words[:i] })

	g.Comment("Double that with the carry flag, and add the squares with the overflow flag")
	square := g.takeN(2)
	g.zero(square[0])
	for i := range 2 * p.n {
		if i%2 == 0 {
			g.MOVQ(x.words[i/2], reg.RDX)
			g.MULXQ(reg.RDX, square[0], square[1])
		}
		if i == 0 {
			p.word[0], square[0] = square[0], g.take()
			continue
		}
		r := g.get(p, i)
		g.ADCXQ(r, r)
		g.ADOXQ(square[i%2], r)
		if i < p.n {
			p.word[i] = r
		} else {
			g.put(p, i, r)
		}
	}
	g.release(append(square, x.holds...)...)
}

func mulUnrolled(g *amd64) {
	g.function("mulUnrolled", "func(z, x, y, m *uint64, n int, k0, k1 uint64)")
	g.eachUnrolled(minUnrolled, maxUnrolled, func(p *product) {
		g.multiply(p, numberAt(g.load(g.arg("x")), p.n), numberAt(g.load(g.arg("y")), p.n))
		g.reduceToZ(p)
	})
}

// nextStep reads a step of the program into y, and jumps unless it is a squaring.
func (g *amd64) nextStep(y register, multiply operand.LabelRef) {
	g.MOVQ(g.arg("program"), reg.RDX)
	g.MOVBLZX(at(reg.RDX), y.As32())
	g.INCQ(reg.RDX)
	g.MOVQ(reg.RDX, g.arg("program"))
	g.TESTL(y.As32(), y.As32())
	g.JNZ(multiply)
}

// entry turns the step in y into the address of its element, of n words.
func (g *amd64) entry(y register, n int) {
	g.DECQ(y)
	g.IMUL3Q(imm32(8*n), y, y)
	g.ADDQ(g.arg("table"), y)
}

// runUnrolled keeps a whole program in assembly, since at these lengths a call
// from Go costs about as much as a product.
func runUnrolled(g *amd64) {
	g.function("runUnrolled", "func(z, table, m *uint64, n int, k0, k1 uint64, program *byte, length int)")
	g.eachUnrolled(minUnrolled, maxUnrolled, func(p *product) {
		z, keep, end := g.accumulator(p.n)
		y, multiply, done := g.take(), g.label("multiply"), g.label("done")
		step := g.hotLoop("step")
		g.nextStep(y, multiply)
		finish := func(p *product) {
			keep(p)
			g.DECQ(g.arg("length"))
			g.JNZ(step)
		}

		free := g.free
		g.release(y)
		g.square(p, z)
		finish(p)
		g.JMP(done)

		g.mark(multiply)
		g.free, p = free, newProduct(p.n, p.stack)
		g.entry(y, p.n)
		g.multiply(p, z, numberAt(y, p.n))
		finish(p)
		g.mark(done)
		end()
	})
}

// accumulator returns the n words of the parameter z. keep reduces a product into them,
// and after end they are in memory.
func (g *amd64) accumulator(n int) (z number, keep func(*product), end func()) {
	pointer := g.load(g.arg("z"))
	if n > maxHeld {
		return numberAt(pointer, n), func(p *product) { g.MOVQ(g.reduceToZ(p), pointer) }, func() {}
	}
	held := &window{regs: g.takeN(n)}
	g.fill(held, words(at(pointer), n))
	g.release(pointer)
	for _, r := range held.regs {
		z.words = append(z.words, r)
	}
	keep = func(p *product) {
		w, _ := g.reduceUnrolled(p)
		for j, r := range w.regs {
			g.MOVQ(r, held.regs[j])
		}
	}
	return z, keep, func() {
		g.MOVQ(g.arg("z"), reg.RDX)
		g.spill(held, at(reg.RDX))
	}
}
