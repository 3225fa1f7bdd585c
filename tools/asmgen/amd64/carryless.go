package amd64

import "github.com/mmcloughlin/avo/reg"

// These kernels are for polynomials mod 2. A limb is two words, in one 128-bit register.

// The halves that VPCLMULQDQ multiplies.
const (
	lowByLow   = 0x00
	lowByHigh  = 0x10
	highByLow  = 0x01
	highByHigh = 0x11
)

// sumOfHalves sets the low word of z to the sum of the two words of x.
func (g *amd64) sumOfHalves(x, z op) {
	g.VPSRLDQ(imm(8), x, z)
	g.VPXOR(x, z, z)
}

// addMulCLMUL adds a row to z for each limb of y, and one for its last word if that is left over.
func addMulCLMUL(g *amd64) {
	g.function("addMulCLMUL", "func(z, x, y *uint64, xLen, yLen int)")
	z, x, y, xLen, rows := g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("y")), g.load(g.arg("xLen")), g.load(g.arg("yLen"))
	i, end := g.take(), g.load(xLen)
	g.SHRQ(imm(1), end)
	g.SHLQ(imm(4), end) // the bytes in whole limbs of x
	a, b, bSum, low, middle, high, carry := reg.X0, reg.X1, reg.X2, reg.X3, reg.X4, reg.X5, reg.X6

	// step adds a·b and the carry to a limb of z, and leaves the next carry. b has the given number of words.
	step := func(width int) {
		g.VPCLMULQDQ(imm8(lowByLow), b, a, low)
		if width == 2 { // Karatsuba's three products
			g.VPCLMULQDQ(imm8(highByHigh), b, a, high)
			g.sumOfHalves(a, middle)
			g.VPCLMULQDQ(imm8(lowByLow), bSum, middle, middle)
			g.VPXOR(low, middle, middle)
			g.VPXOR(high, middle, middle)
		} else {
			g.VPCLMULQDQ(imm8(highByLow), b, a, middle)
		}
		g.VPXOR(indexed(z, i), low, low)
		g.VPXOR(carry, low, low)
		g.VPSRLDQ(imm(8), middle, carry)
		if width == 2 {
			g.VPXOR(high, carry, carry)
		}
		g.VPSLLDQ(imm(8), middle, middle)
		g.VPXOR(middle, low, low)
		g.VMOVDQU(low, indexed(z, i))
		g.ADDQ(imm(16), i)
	}
	// addCarry adds the words of the carry that the product has.
	addCarry := func(words int) {
		switch words {
		case 1:
			g.VMOVQ(carry, reg.RDX)
			g.XORQ(reg.RDX, indexed(z, i))
		case 2:
			g.VPXOR(indexed(z, i), carry, carry)
			g.VMOVDQU(carry, indexed(z, i))
		}
	}
	row := func(width int) {
		rest, even, done := g.label("rest"), g.label("even"), g.label("done")
		g.VPXOR(carry, carry, carry)
		g.zero(i)
		g.TESTQ(end, end)
		g.JEQ(rest)
		loop := g.here("limb")
		g.VMOVDQU(indexed(x, i), a)
		step(width)
		g.CMPQ(i, end)
		g.JNE(loop)
		g.mark(rest)
		g.TESTQ(imm32(1), xLen)
		g.JEQ(even)
		g.VMOVQ(indexed(x, i), a)
		step(width)
		addCarry(width - 1)
		g.JMP(done)
		g.mark(even)
		addCarry(width)
		g.mark(done)
	}

	last, done := g.label("last"), g.label("done")
	next := g.here("row")
	g.CMPQ(rows, imm(1))
	g.JLT(done)
	g.JEQ(last)
	g.VMOVDQU(at(y), b)
	g.sumOfHalves(b, bSum)
	row(2)
	g.ADDQ(imm(16), y)
	g.ADDQ(imm(16), z)
	g.SUBQ(imm(2), rows)
	g.JMP(next)
	g.mark(last)
	g.VMOVQ(at(y), b)
	row(1)
	g.mark(done)
	g.RET()
}

// spreadCLMUL squares each word.
func spreadCLMUL(g *amd64) {
	g.function("spreadCLMUL", "func(z, x *uint64, n int)")
	z, x, n := g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("n"))
	loop := g.here("word")
	g.VMOVQ(at(x), reg.X0)
	g.VPCLMULQDQ(imm8(lowByLow), reg.X0, reg.X0, reg.X0)
	g.VMOVDQU(reg.X0, at(z))
	g.ADDQ(imm(8), x)
	g.ADDQ(imm(16), z)
	g.DECQ(n)
	g.JNE(loop)
	g.RET()
}

// mulModCLMUL is a product of limbs and Barrett's reduction of it.
func mulModCLMUL(g *amd64) {
	g.function("mulModCLMUL", "func(z, x, y, reciprocal, tail *[2]uint64)")
	a, b, low, high, middle, t := reg.X0, reg.X1, reg.X2, reg.X3, reg.X4, reg.X5
	operand := func(name string, v op) { g.VMOVDQU(at(g.load(g.arg(name))), v) }
	cross := func(a op) {
		g.VPCLMULQDQ(imm8(lowByHigh), b, a, middle)
		g.VPCLMULQDQ(imm8(highByLow), b, a, t)
		g.VPXOR(t, middle, middle)
	}
	// addHalf adds to z the low or the high limb of a·b, once cross has found its middle.
	addHalf := func(halves uint8, a, z op) {
		g.VPCLMULQDQ(imm8(halves), b, a, t)
		g.VPXOR(t, z, z)
		if halves == lowByLow {
			g.VPSLLDQ(imm(8), middle, t)
		} else {
			g.VPSRLDQ(imm(8), middle, t)
		}
		g.VPXOR(t, z, z)
	}
	operand("x", a)
	operand("y", b)
	g.VPXOR(low, low, low)
	g.VPXOR(high, high, high)
	cross(a)
	addHalf(highByHigh, a, high)
	addHalf(lowByLow, a, low)

	operand("reciprocal", b)
	cross(high)
	addHalf(highByHigh, high, high) // the quotient

	operand("tail", b)
	cross(high)
	addHalf(lowByLow, high, low)
	g.VMOVDQU(low, at(g.load(g.arg("z"))))
	g.RET()
}

// packAVX2 moves the lowest bits of coefficients to their signs, which it gathers four at a time.
func packAVX2(g *amd64) {
	g.function("packAVX2", "func(z, coeffs *uint64, n int)")
	z, coeffs, n, w, four := g.load(g.arg("z")), g.load(g.arg("coeffs")), g.load(g.arg("n")), g.take(), g.take()
	loop := g.here("word")
	g.zero(w)
	for i := 0; i < 64; i += 4 {
		g.VMOVDQU(word(at(coeffs), i), reg.Y0)
		g.VPSLLQ(imm(63), reg.Y0, reg.Y0)
		g.VMOVMSKPD(reg.Y0, four.As32())
		g.SHLQ(imm(i), four)
		g.ORQ(four, w)
	}
	g.MOVQ(w, at(z))
	g.ADDQ(imm(8), z)
	g.ADDQ(imm(64*8), coeffs)
	g.DECQ(n)
	g.JNE(loop)
	g.VZEROUPPER()
	g.RET()
}

// unpackAVX2 puts a word in four lanes, each shifted by its number.
func unpackAVX2(g *amd64) {
	g.function("unpackAVX2", "func(coeffs, x *uint64, n int)")
	coeffs, x, n := g.load(g.arg("coeffs")), g.load(g.arg("x")), g.load(g.arg("n"))
	w, bit, shifts, ones := reg.Y0, reg.Y1, reg.Y2, reg.Y3
	constants := g.constant([8]uint64{0, 1, 2, 3, 1, 1, 1, 1})
	g.VMOVDQU(constants, shifts)
	g.VMOVDQU(word(constants, 4), ones)
	loop := g.here("word")
	g.VPBROADCASTQ(at(x), w)
	g.VPSRLVQ(shifts, w, w)
	for i := 0; i < 64; i += 4 {
		g.VPAND(ones, w, bit)
		g.VMOVDQU(bit, word(at(coeffs), i))
		g.VPSRLQ(imm(4), w, w)
	}
	g.ADDQ(imm(8), x)
	g.ADDQ(imm(64*8), coeffs)
	g.DECQ(n)
	g.JNE(loop)
	g.VZEROUPPER()
	g.RET()
}
