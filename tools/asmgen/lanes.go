package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The lane kernel works on eight numbers at once, each with a modulus of its
// own. Vector i of an element holds limb i of all eight, so the code is the
// schoolbook's, with a vector in place of each word and no shuffles.
//
// An element is a whole number of blocks of K limbs. A strip holds one block in
// registers and multiplies it by a stream of limbs, adding to a window of K
// columns that moves up by one for each. After K limbs the window's registers
// are back in their first roles, so a loop of 2K² multiplications serves every
// length, and fits the processor's cache of decoded instructions.
//
// The columns, t, are zero before a product and after it.

const minBlock, maxBlock = 2, 10

type vector = reg.VecPhysical

// zmm returns the vector registers, except the one in which Go keeps a zero.
func zmm() []vector {
	return []vector{
		reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7,
		reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14,
		reg.Z16, reg.Z17, reg.Z18, reg.Z19, reg.Z20, reg.Z21, reg.Z22, reg.Z23,
		reg.Z24, reg.Z25, reg.Z26, reg.Z27, reg.Z28, reg.Z29, reg.Z30, reg.Z31,
	}
}

// limb is the i-th vector from p.
func limb(p register, i int) memory { return at(p).Offset(i * vectorSize) }

// laneKernel holds the registers for one size of block.
type laneKernel struct {
	*amd64
	K                           int
	held, window                []vector
	next, carry, k0, mask, none vector

	t, size           register // size is that of an element, in bytes
	done              register // the bytes of an element that earlier strips held
	column            register // the lowest of the window
	stream, streamEnd register
}

func productLanes(g *amd64) {
	g.function("productLanes", "func(z, x, y, constants, scratch *uint64, block, n int)")
	v := zmm()
	k := laneKernel{
		amd64: g, next: v[0], carry: v[1], k0: v[2], mask: v[3], none: v[4],
		t: g.load(g.arg("scratch")), size: g.load(g.arg("n")),
		done: g.take(), column: g.take(), stream: g.take(), streamEnd: g.take(),
	}
	g.SHLQ(imm(6), k.size)
	g.MOVQ(operand.U64(1<<limbBits-1), reg.RDX)
	g.VPBROADCASTQ(reg.RDX, k.mask)
	g.VPXORQ(k.none, k.none, k.none)
	g.dispatch(g.load(g.arg("block")), minBlock, maxBlock, func(K int) {
		k.K, k.held, k.window = K, v[5:][:K], v[5+K:][:K]
		square, reduce := g.label("square"), g.label("reduce")
		g.MOVQ(g.arg("x"), reg.RDX)
		g.CMPQ(reg.RDX, g.arg("y"))
		g.JEQ(square)
		k.multiply()
		g.JMP(reduce)
		g.mark(square)
		k.square()
		g.mark(reduce)
		k.reduce()
		k.propagate()
		g.VZEROUPPER()
		g.RET()
	})
}

// eachBlock runs body with k.done at the offset of each block of an element.
func (k laneKernel) eachBlock(name string, body func()) {
	k.zero(k.done)
	loop := k.here(name)
	body()
	k.ADDQ(imm(k.K*vectorSize), k.done)
	k.CMPQ(k.done, k.size)
	k.JB(loop)
}

func (k laneKernel) loadBlock(dst []vector, p register) {
	for i, v := range dst {
		k.VMOVDQU64(limb(p, i), v)
	}
}

// startStream points the stream at the element at the given offset from the named argument.
func (k laneKernel) startStream(name string, offset int) {
	k.MOVQ(k.arg(name), k.stream)
	if offset != 0 {
		k.ADDQ(imm(offset), k.stream)
	}
	k.LEAQ(indexed(k.stream, k.size), k.streamEnd)
}

// row adds factor·held[from:to] to the window, whose lowest column is the i-th
// from k.column. Once that column is complete, retire disposes of it, and its
// register takes the column K above.
func (k laneKernel) row(i int, factor vector, from, to int, retire func(lowest vector)) {
	for j := from; j < to; j++ {
		k.VPMADD52LUQ(factor, k.held[j], k.window[(i+j)%k.K])
	}
	retire(k.window[i])
	k.VMOVDQU64(limb(k.column, i+k.K), k.window[i])
	for j := from; j < to; j++ {
		k.VPMADD52HUQ(factor, k.held[j], k.window[(i+j+1)%k.K])
	}
}

func (k laneKernel) advance() {
	k.ADDQ(imm(k.K*vectorSize), k.column)
	k.ADDQ(imm(k.K*vectorSize), k.stream)
}

// finishStrip multiplies by what is left of the stream, and stores the window.
func (k laneKernel) finishStrip(beforeStream func()) {
	end := k.label("streamed")
	k.CMPQ(k.stream, k.streamEnd)
	k.JEQ(end)
	beforeStream()
	loop := k.hotLoop("stream")
	for i := range k.K {
		k.VMOVDQU64(limb(k.stream, i), k.next)
		k.row(i, k.next, 0, k.K, func(lowest vector) { k.VMOVDQU64(lowest, limb(k.column, i)) })
	}
	k.advance()
	k.CMPQ(k.stream, k.streamEnd)
	k.JB(loop)
	k.mark(end)
	for i, v := range k.window {
		k.VMOVDQU64(v, limb(k.column, i))
	}
}

func (k laneKernel) multiply() {
	k.Comment("t = x * y")
	k.eachBlock("multiply", func() {
		k.MOVQ(k.arg("y"), reg.RDX)
		k.ADDQ(k.done, reg.RDX)
		k.loadBlock(k.held, reg.RDX)
		k.LEAQ(indexed(k.t, k.done), k.column)
		k.loadBlock(k.window, k.column)
		k.startStream("x", 0)
		k.finishStrip(func() {})
	})
}

// square multiplies each block by the limbs above each of its own. That
// completes 2K columns, which are then doubled and given the limbs' squares.
func (k laneKernel) square() {
	k.Comment("t = x * x")
	complete := func(column vector, i int) {
		madd := []func(...op){k.VPMADD52LUQ, k.VPMADD52HUQ}[i%2]
		k.VPADDQ(column, column, column)
		madd(k.held[i/2], k.held[i/2], column)
		k.VMOVDQU64(column, limb(reg.RDX, i))
	}
	k.eachBlock("square", func() {
		k.startStream("x", 0)
		k.ADDQ(k.done, k.stream)
		k.loadBlock(k.held, k.stream)
		k.LEAQ(memory{Base: k.t, Index: k.done, Scale: 2}, k.column)
		k.MOVQ(k.column, reg.RDX)
		k.loadBlock(k.window, k.column)
		for i := range k.K {
			k.row(i, k.held[i], 0, i, func(lowest vector) { complete(lowest, i) })
		}
		k.advance()
		k.finishStrip(func() {})
		for i := k.K; i < 2*k.K; i++ {
			k.VMOVDQU64(limb(reg.RDX, i), k.next)
			complete(k.next, i)
		}
	})
}

// reduce adds q·m to t, a block of q at a time. The block is found limb by limb
// against the lowest block of m, and then held while the rest of m streams by.
//
// A limb of q makes its column c a multiple of 2^52 by adding less than 2^52, so
// the carry out is ceil(c / 2^52), and need not wait for q.
func (k laneKernel) reduce() {
	k.Comment("t += q * m, where q = -t/m mod R")
	quotient := reg.RDX
	k.MOVQ(k.arg("constants"), quotient)
	k.VMOVDQU64(at(quotient), k.k0)
	k.LEAQ(memory{Base: k.t, Index: k.size, Scale: 2}, quotient)
	k.eachBlock("reduce", func() {
		k.startStream("constants", vectorSize)
		k.loadBlock(k.held, k.stream)
		k.LEAQ(indexed(k.t, k.done), k.column)
		k.loadBlock(k.window, k.column)
		for i, c := range k.window {
			k.VPXORQ(k.next, k.next, k.next)
			k.VPMADD52LUQ(c, k.k0, k.next)
			k.VPADDQ(k.mask, c, k.carry)
			k.VPSRLQ(imm(limbBits), k.carry, k.carry)
			k.VPMADD52HUQ(k.next, k.held[0], k.carry)
			k.row(i, k.next, 1, k.K, func(vector) {
				above := k.window[(i+1)%k.K]
				k.VPADDQ(k.carry, above, above)
				k.VMOVDQU64(k.none, limb(k.column, i))
				k.VMOVDQU64(k.next, limb(quotient, i))
			})
		}
		k.advance()
		k.finishStrip(func() { k.loadBlock(k.held, quotient) })
	})
}

func (k laneKernel) propagate() {
	k.Comment("z = t/R")
	z := reg.RDX
	k.MOVQ(k.arg("z"), z)
	k.LEAQ(indexed(k.t, k.size), k.column)
	k.VPXORQ(k.carry, k.carry, k.carry)
	k.eachBlock("carry", func() {
		for i := range k.K {
			k.VPADDQ(limb(k.column, i), k.carry, k.next)
			k.VPSRLQ(imm(limbBits), k.next, k.carry)
			k.VPANDQ(k.mask, k.next, k.next)
			k.VMOVDQU64(k.next, limb(z, i))
			k.VMOVDQU64(k.none, limb(k.column, i))
		}
		k.ADDQ(imm(k.K*vectorSize), z)
		k.ADDQ(imm(k.K*vectorSize), k.column)
	})
}
