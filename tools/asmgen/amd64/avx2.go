package amd64

import (
	"github.com/mmcloughlin/avo/reg"

	"github.com/binpow/binpow/internal/asmspec"
)

// The AVX2 kernel multiplies limbs of 27 or 28 bits, four at a time. Their products
// are summed in 64-bit columns, with no carry until a column is complete.
//
// It reduces with a table in place of a quotient. For the limb base B, a stage
// divides t by B^r mod m as
//
//	t[0]·T[0] + … + t[r-1]·T[r-1] + floor(t/B^r)    where T[i] = B^(i-r) mod m
//
// That is as many products as Montgomery's rows, but none waits for another.
// Both the product and the reduction are then bands: r limbs, each held in all
// lanes of a register, swept along the columns.

const (
	quad, fullBand = asmspec.Quad, asmspec.FullBand
	quadSize       = 8 * quad
)

// avx2 holds the registers of productAVX2. Its scratch is
//
//	limbs of a stage | zeros | y, or 2x | zeros | the 2n columns
//
// where the first part and each run of zeros has fullBand words.
type avx2 struct {
	*amd64
	rows        []vector
	sum, term   vector
	others      []vector // more sums, since one chain of additions would lag
	mask, width vector   // the last two rows, while those are idle

	size         register // of a number, in bytes
	y, yEnd, t   register // in the scratch
	done         register // the bytes of rows before this band
	column, from register // where a sweep writes and reads
}

func productAVX2(g *amd64) {
	g.function("productAVX2", "func(z, x, y, table, scratch *uint64, n, width int, mask uint64)")
	k := avx2{
		amd64: g,
		rows:  []vector{reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7, reg.Y8, reg.Y9, reg.Y10, reg.Y11},
		sum:   reg.Y12, term: reg.Y13, others: []vector{reg.Y14, reg.Y15}, mask: reg.Y10, width: reg.Y11,
		size: g.load(g.arg("n")), y: g.load(g.arg("scratch")),
		yEnd: g.take(), t: g.take(), done: g.take(), column: g.take(), from: g.take(),
	}
	k.SHLQ(imm(3), k.size)
	k.ADDQ(imm(2*8*fullBand), k.y)
	k.LEAQ(indexed(k.y, k.size), k.yEnd)
	k.LEAQ(word(at(k.yEnd), fullBand), k.t)

	x, square, reduce := k.load(k.arg("x")), k.label("square"), k.label("reduce")
	k.CMPQ(x, k.arg("y"))
	k.JEQ(square)
	k.multiply(x)
	k.JMP(reduce)
	k.mark(square)
	k.square(x)
	k.mark(reduce)
	k.reduce()
	k.VZEROUPPER()
	k.RET()
}

// start copies y, doubled for a square, between its zeros, and clears the low half of t.
func (k avx2) start(double bool) {
	zero := k.term
	k.VPXOR(zero, zero, zero)
	for i := 0; i < fullBand; i += quad {
		k.VMOVDQU(zero, word(at(k.y), i-fullBand))
		k.VMOVDQU(zero, word(at(k.yEnd), i))
	}
	k.MOVQ(k.arg("y"), k.from)
	k.eachQuad(func(offset register) {
		k.VMOVDQU(indexed(k.from, offset), k.sum)
		if double {
			k.VPADDQ(k.sum, k.sum, k.sum)
		}
		k.VMOVDQU(k.sum, indexed(k.y, offset))
		k.VMOVDQU(zero, indexed(k.t, offset))
	})
}

// eachQuad emits a loop over the vectors of a number.
func (k avx2) eachQuad(body func(offset register)) {
	k.zero(k.done)
	loop := k.here("quad")
	body(k.done)
	k.ADDQ(imm(quadSize), k.done)
	k.CMPQ(k.done, k.size)
	k.JB(loop)
}

// eachBand emits loops that take full bands and then short ones, each for as long
// as the rows that remain would fill it so many times.
func (k avx2) eachBand(times int, body func(height int)) {
	k.zero(k.done)
	for _, height := range []int{fullBand, quad} {
		loop, test := k.label("band"), k.label("more")
		k.JMP(test)
		k.mark(loop)
		body(height)
		k.ADDQ(imm(8*height), k.done)
		k.mark(test)
		k.LEAQ(word(at(k.done), times*height), k.from)
		k.CMPQ(k.from, k.size)
		k.JBE(loop)
	}
}

func (k avx2) loadRows(limbs memory, height int) {
	for i, row := range k.rows[:height] {
		k.VPBROADCASTQ(word(limbs, i), row)
	}
}

// sumRows sets k.sum to the sum of row i times factor(i), for i from first to below end.
func (k avx2) sumRows(first, end int, factor func(i int) op) {
	sums := append([]vector{k.sum}, k.others...)
	sums = sums[:min(len(sums), end-first)]
	for i := first; i < end; i++ {
		if sum := sums[(i-first)%len(sums)]; i-first < len(sums) {
			k.VPMULUDQ(factor(i), k.rows[i], sum)
		} else {
			k.VPMULUDQ(factor(i), k.rows[i], k.term)
			k.VPADDQ(k.term, sum, sum)
		}
	}
	for _, sum := range sums[1:] {
		k.VPADDQ(sum, k.sum, k.sum)
	}
}

// setColumns stores k.sum as vector c of the sweep, which nothing has reached before.
func (k avx2) setColumns(c int) { k.VMOVDQU(k.sum, word(at(k.column), quad*c)) }

func (k avx2) addToColumns(c int) {
	k.VPADDQ(word(at(k.column), quad*c), k.sum, k.sum)
	k.setColumns(c)
}

// slanted gives the limbs of y that each row brings to vector c of the sweep.
func (k avx2) slanted(c int) func(i int) op {
	return func(i int) op { return word(at(k.from), quad*c-i) }
}

// finishBand sweeps from vector c to where the band runs off the top of y.
func (k avx2) finishBand(c, height int) {
	next, last := k.label("next"), k.label("last")
	if c > 0 {
		k.ADDQ(imm(c*quadSize), k.from)
		k.ADDQ(imm(c*quadSize), k.column)
	}
	k.CMPQ(k.from, k.yEnd)
	k.JAE(last)
	k.mark(next)
	k.sumRows(0, height, k.slanted(0))
	k.addToColumns(0)
	k.ADDQ(imm(quadSize), k.column)
	k.ADDQ(imm(quadSize), k.from)
	k.CMPQ(k.from, k.yEnd)
	k.JB(next)
	k.mark(last)
	for c := range height / quad {
		k.sumRows(quad*c+1, height, k.slanted(c))
		k.setColumns(c)
	}
}

func (k avx2) multiply(x register) {
	k.Comment("t = x * y")
	k.start(false)
	k.eachBand(1, func(height int) {
		k.loadRows(indexed(x, k.done), height)
		k.LEAQ(indexed(k.t, k.done), k.column)
		k.MOVQ(k.y, k.from)
		partial := height/quad - 1
		for c := range partial {
			k.sumRows(0, quad*(c+1), k.slanted(c))
			k.addToColumns(c)
		}
		k.finishBand(partial, height)
	})
}

// square gives row i the factors x[i], 2x[i+1], 2x[i+2] and so on, from column 2i.
func (k avx2) square(x register) {
	k.Comment("t = x * x")
	k.start(true)
	begin := func(height int) {
		k.loadRows(indexed(x, k.done), height)
		k.LEAQ(memory{Base: k.t, Index: k.done, Scale: 2}, k.column)
		k.LEAQ(indexed(k.y, k.done), k.from)
	}
	// Two rows start in each vector. A shift halves the factor on the diagonal,
	// and clears those below it.
	shifts := [2]memory{k.constant([8]uint64{1, 0, 0, 0}), k.constant([8]uint64{64, 64, 1, 0})}
	diagonal := func(c int) {
		k.sumRows(0, 2*c+2, func(i int) op {
			if i < 2*c {
				return k.slanted(c)(i)
			}
			k.VMOVDQU(k.slanted(c)(i), k.term)
			k.VPSRLVQ(shifts[i%2], k.term, k.term)
			return k.term
		})
	}
	k.eachBand(2, func(height int) {
		begin(height)
		for c := range height / 2 {
			diagonal(c)
			k.addToColumns(c)
		}
		k.finishBand(height/2, height)
	})
	k.Comment("The last four rows are all diagonal")
	begin(quad)
	diagonal(0)
	k.addToColumns(0)
	diagonal(1)
	k.setColumns(1)
}

func (k avx2) reduce() {
	k.Comment("Divide by B^n")
	limbs, end := word(at(k.y), -2*fullBand), k.take()
	k.eachBand(1, func(height int) {
		k.LEAQ(word(indexed(k.t, k.done), height), k.column)
		k.loadWidth()
		for i := 0; i < height; i += quad {
			k.carry(word(limbs, i), word(at(k.column), i-height))
		}
		k.loadRows(limbs, height)
		k.MOVQ(k.arg("table"), k.from)
		k.LEAQ(indexed(k.column, k.size), end)
		next := k.here("next")
		k.sumRows(0, height, func(i int) op { return word(at(k.from), quad*(fullBand-height+i)) })
		k.addToColumns(0)
		k.ADDQ(imm(fullBand*quadSize), k.from)
		k.ADDQ(imm(quadSize), k.column)
		k.CMPQ(k.column, end)
		k.JB(next)
	})

	k.Comment("z = the high half")
	k.MOVQ(k.arg("z"), k.from)
	k.ADDQ(k.size, k.t)
	k.loadWidth()
	k.eachQuad(func(offset register) { k.carry(indexed(k.from, offset), indexed(k.t, offset)) })
}

func (k avx2) loadWidth() {
	k.VPBROADCASTQ(k.arg("width"), k.width)
	k.VPBROADCASTQ(k.arg("mask"), k.mask)
}

// carry stores four columns as limbs, after two rounds in which each passes its
// carry up. It reads the two columns below them too, and changes none.
func (k avx2) carry(limbs, columns memory) {
	here, below, middle, bottom := k.rows[0], k.rows[1], k.rows[2], k.rows[3]
	k.VMOVDQU(word(columns, -1), middle)
	k.VMOVDQU(word(columns, -2), bottom)
	pass := func(z vector, column op, lower vector) {
		k.VPSRLVQ(k.width, lower, k.term)
		k.VPAND(column, k.mask, z)
		k.VPADDQ(k.term, z, z)
	}
	pass(here, columns, middle)
	pass(below, middle, bottom)
	pass(here, here, below)
	k.VMOVDQU(here, limbs)
}
