package amd64

// The transform's kernels work mod a prime p < 2^50, in Montgomery form with
// R = 2^52. A factor w comes with w/p mod R, so that x·w/R is the difference of
// two high halves, and lies between -p and p for any x < R. Their Go twins in
// internal/ntt state the bounds.

type transform struct {
	*amd64
	p, twice, inverse vector
	unused            []vector
}

func newTransform(g *amd64, name, signature string) *transform {
	g.function(name, signature)
	v := zmm()
	t := &transform{g, v[0], v[1], v[2], v[3:]}
	g.VPBROADCASTQ(g.arg("p"), t.p)
	g.VPBROADCASTQ(g.arg("inverse"), t.inverse)
	g.VPADDQ(t.p, t.p, t.twice)
	return t
}

func (t *transform) vectors(n int) []vector {
	taken := t.unused[:n]
	t.unused = t.unused[n:]
	return taken
}

// A factor is a vector w, and w/p mod R.
type factor struct{ w, scaled vector }

func (t *transform) newFactor() factor {
	v := t.vectors(2)
	return factor{v[0], v[1]}
}

func (t *transform) prepare(f factor) {
	t.VPXORQ(f.scaled, f.scaled, f.scaled)
	t.VPMADD52LUQ(t.inverse, f.w, f.scaled)
}

// addProduct adds x·w/R to z, and destroys x and spare.
func (t *transform) addProduct(z, x vector, f factor, spare vector) {
	t.VPXORQ(spare, spare, spare)
	t.VPMADD52LUQ(f.scaled, x, spare)
	t.VPMADD52HUQ(f.w, x, z)
	t.VPXORQ(x, x, x)
	t.VPMADD52HUQ(t.p, spare, x)
	t.VPSUBQ(x, z, z)
}

// lower subtracts m from x unless that would make it negative.
func (t *transform) lower(x, m, spare vector) {
	t.VPSUBQ(m, x, spare)
	t.VPMINUQ(spare, x, x)
}

// butterfly takes a and b to a ± b·w, or if inverse to a + b and (a - b)·w.
func (t *transform) butterfly(inverse bool, a, b vector, f factor, spare []vector) {
	s, u := spare[0], spare[1]
	if inverse {
		t.VPSUBQ(b, a, s)
		t.VPADDQ(t.twice, s, s)
		t.VPADDQ(b, a, a)
		t.lower(a, t.twice, u)
		t.VMOVDQA64(t.p, b)
		t.addProduct(b, s, f, u)
		return
	}
	t.VPXORQ(s, s, s)
	t.addProduct(s, b, f, u)
	t.lower(a, t.twice, u)
	t.VPADDQ(t.p, a, a)
	t.VPSUBQ(s, a, b)
	t.VPADDQ(s, a, a)
}

func (t *transform) finish() {
	t.VZEROUPPER()
	t.RET()
}

// wideStage is for blocks whose halves are whole vectors. It does the first count
// butterflies of each.
func wideStage(name string, inverse bool) func(*amd64) {
	return func(g *amd64) {
		t := newTransform(g, name, "func(x, roots *uint64, blocks, half, count int, p, inverse uint64)")
		x, roots, blocks, half, count := g.load(g.arg("x")), g.load(g.arg("roots")), g.load(g.arg("blocks")), g.load(g.arg("half")), g.load(g.arg("count"))
		upper, i, f, v := g.take(), g.take(), t.newFactor(), t.vectors(4)
		g.SHLQ(imm(3), half)
		g.SHLQ(imm(3), count)
		block := g.here("block")
		g.VPBROADCASTQ(at(roots), f.w)
		t.prepare(f)
		g.LEAQ(indexed(x, half), upper)
		g.zero(i)
		loop := g.here("butterfly")
		g.VMOVDQU64(indexed(x, i), v[0])
		g.VMOVDQU64(indexed(upper, i), v[1])
		t.butterfly(inverse, v[0], v[1], f, v[2:])
		g.VMOVDQU64(v[0], indexed(x, i))
		g.VMOVDQU64(v[1], indexed(upper, i))
		g.ADDQ(imm(vectorSize), i)
		g.CMPQ(i, count)
		g.JB(loop)
		g.LEAQ(indexed(upper, half), x)
		g.ADDQ(imm(8), roots)
		g.DECQ(blocks)
		g.JNE(block)
		t.finish()
	}
}

// narrowStage is for halves of 1, 2 or 4 values. It deals two vectors into lower
// and upper halves, and back again. Of the roots it reads a whole vector at a time.
func narrowStage(name string, inverse bool) func(*amd64) {
	return func(g *amd64) {
		t := newTransform(g, name, "func(x, roots *uint64, n, half int, p, inverse uint64)")
		x, roots, left, half, step := g.load(g.arg("x")), g.load(g.arg("roots")), g.load(g.arg("n")), g.load(g.arg("half")), g.take()
		orders, f, v := t.vectors(5), t.newFactor(), t.vectors(6)
		start := g.label("start")
		for h := 1; h < lanes; h *= 2 {
			var order [5][lanes]uint64 // lower and upper halves, roots, first and second vectors
			for lane := range lanes {
				low := lane/h*2*h + lane%h
				order[0][lane], order[1][lane], order[2][lane] = uint64(low), uint64(low+h), uint64(lane/h)
				order[3+low/lanes][low%lanes], order[3+low/lanes][low%lanes+h] = uint64(lane), uint64(lanes+lane)
			}
			for i, o := range orders {
				g.VMOVDQU64(g.constant(order[i]), o)
			}
			g.MOVQ(imm32(vectorSize/h), step)
			g.CMPQ(half, imm(h))
			g.JEQ(start)
		}
		g.mark(start)
		deal := func(z, x, y, order vector) {
			g.VMOVDQA64(x, z)
			g.VPERMT2Q(y, order, z)
		}
		g.VMOVDQU64(limb(x, 0), v[2])
		g.VMOVDQU64(limb(x, 1), v[3])
		deal(v[0], v[2], v[3], orders[0])
		deal(v[1], v[2], v[3], orders[1])
		g.VPERMQ(at(roots), orders[2], f.w)
		t.prepare(f)
		t.butterfly(inverse, v[0], v[1], f, v[4:])
		for i := range 2 {
			deal(v[2], v[0], v[1], orders[3+i])
			g.VMOVDQU64(v[2], limb(x, i))
		}
		g.ADDQ(imm(2*vectorSize), x)
		g.ADDQ(step, roots)
		g.SUBQ(imm(2*lanes), left)
		g.JNE(start)
		t.finish()
	}
}

// eachTriple runs body on vectors of x and y, and stores the first argument in z.
func (t *transform) eachTriple(body func(z, x, y, spare vector)) {
	z, x, y, n, i, v := t.load(t.arg("z")), t.load(t.arg("x")), t.load(t.arg("y")), t.load(t.arg("n")), t.take(), t.vectors(4)
	t.SHLQ(imm(3), n)
	t.zero(i)
	loop := t.here("vector")
	t.VMOVDQU64(indexed(x, i), v[1])
	t.VMOVDQU64(indexed(y, i), v[2])
	body(v[0], v[1], v[2], v[3])
	t.VMOVDQU64(v[0], indexed(z, i))
	t.ADDQ(imm(vectorSize), i)
	t.CMPQ(i, n)
	t.JB(loop)
	t.finish()
}

func combineIFMA(g *amd64) {
	t := newTransform(g, "combineIFMA", "func(z, x, y *uint64, n int, c, d, shift, p, inverse uint64)")
	c, d, shift := t.newFactor(), t.newFactor(), t.vectors(1)[0]
	g.VPBROADCASTQ(g.arg("c"), c.w)
	g.VPBROADCASTQ(g.arg("d"), d.w)
	g.VPBROADCASTQ(g.arg("shift"), shift)
	t.prepare(c)
	t.prepare(d)
	t.eachTriple(func(z, x, y, spare vector) {
		g.VPSRLVQ(shift, y, y)
		g.VMOVDQA64(t.twice, z)
		t.addProduct(z, x, c, spare)
		t.addProduct(z, y, d, spare)
		t.lower(z, t.twice, spare)
		t.lower(z, t.p, spare)
	})
}

func pointwiseIFMA(g *amd64) {
	t := newTransform(g, "pointwiseIFMA", "func(z, x, y *uint64, n int, p, inverse uint64)")
	scaled := t.vectors(1)[0]
	t.eachTriple(func(z, x, y, spare vector) {
		t.lower(y, t.twice, spare)
		t.lower(y, t.p, spare)
		t.prepare(factor{y, scaled})
		g.VMOVDQA64(t.p, z)
		t.addProduct(z, x, factor{y, scaled}, spare)
	})
}

func unzipAVX512(g *amd64) {
	g.function("unzipAVX512", "func(even, odd, x *uint64, n int)")
	x, n, i, v := g.load(g.arg("x")), g.load(g.arg("n")), g.take(), zmm()
	halves := []register{g.load(g.arg("even")), g.load(g.arg("odd"))}
	g.SHLQ(imm(3), n)
	g.zero(i)
	loop := g.here("vector")
	g.VMOVDQU64(limb(x, 0), v[0])
	g.VMOVDQU64(limb(x, 1), v[1])
	for parity, half := range halves {
		var order [lanes]uint64
		for lane := range order {
			order[lane] = uint64(2*lane + parity)
		}
		g.VMOVDQU64(g.constant(order), v[2])
		g.VPERMI2Q(v[1], v[0], v[2])
		g.VMOVDQU64(v[2], indexed(half, i))
	}
	g.ADDQ(imm(2*vectorSize), x)
	g.ADDQ(imm(vectorSize), i)
	g.CMPQ(i, n)
	g.JB(loop)
	g.VZEROUPPER()
	g.RET()
}
