package amd64

import "slices"

// These kernels transform mod p < 2^30, eight values of 32 bits at a time. ntt/narrow_amd64.go has the bounds and the order.

// A narrowField holds p, 2p and -1/p mod 2^32 in every lane, and three temporaries.
type narrowField struct {
	*amd64
	p, twice, inverse op
	t                 [3]op
}

// narrowFunction starts a kernel whose last parameters are p and inverse, and returns the registers that are left.
func (g *amd64) narrowFunction(name, parameters string) (f narrowField, free []op) {
	g.function(name, "func("+parameters+", p, inverse uint64)")
	var v []op
	for _, r := range zmm()[:15] {
		v = append(v, r.AsY())
	}
	f = narrowField{g, v[0], v[1], v[2], [3]op(v[3:6])}
	g.VPBROADCASTD(g.arg("p"), f.p)
	g.VPBROADCASTD(g.arg("inverse"), f.inverse)
	g.VPADDD(f.p, f.p, f.twice)
	return f, v[6:]
}

const oddLanes = 0b10101010

// lower subtracts m from x unless that would make it negative.
func (f narrowField) lower(x, m op) {
	f.VPSUBD(m, x, f.t[0])
	f.VPMINUD(f.t[0], x, x)
}

// times sets x = x·w/2^32 mod p, by Montgomery's method on the even lanes and on the odd ones. If inPairs
// is set, each odd lane of w is the same as the one before it.
func (f narrowField) times(x, w op, inPairs bool) {
	odd, q, oddW := f.t[0], f.t[1], w
	if !inPairs {
		oddW = f.t[2]
		f.VPSRLQ(imm(32), w, oddW)
	}
	f.VPSRLQ(imm(32), x, odd)
	f.VPMULUDQ(w, x, x)
	f.VPMULUDQ(oddW, odd, odd)
	for _, product := range []op{x, odd} {
		f.VPMULUDQ(f.inverse, product, q)
		f.VPMULUDQ(f.p, q, q)
		f.VPADDQ(q, product, product)
	}
	f.VPSRLQ(imm(32), x, x)
	f.VPBLENDD(imm8(oddLanes), odd, x, x)
}

// butterfly replaces a and b by their sum and difference. b is multiplied by w, before that in a forward transform and after it in an inverse.
func (f narrowField) butterfly(a, b, w op, inverse, inPairs bool) {
	if !inverse {
		f.times(b, w, inPairs)
		f.lower(a, f.twice)
	}
	f.VPADDD(f.twice, a, f.t[0])
	f.VPADDD(b, a, a)
	f.VPSUBD(b, f.t[0], b)
	if inverse {
		f.lower(a, f.twice)
		f.times(b, w, inPairs)
	}
}

// exchange swaps the odd runs of the given length in a with the even ones in b.
func (f narrowField) exchange(a, b op, run int) {
	t := f.t[0]
	switch run {
	case 4:
		f.VPERM2I128(imm8(0x20), b, a, t)
		f.VPERM2I128(imm8(0x31), b, a, b)
		f.VMOVDQA(t, a)
	case 2:
		f.VPUNPCKLQDQ(b, a, t)
		f.VPUNPCKHQDQ(b, a, b)
		f.VMOVDQA(t, a)
	default:
		f.VPSLLQ(imm(32), b, t)
		f.VPSRLQ(imm(32), a, f.t[1])
		f.VPBLENDD(imm8(oddLanes), t, a, a)
		f.VPBLENDD(imm8(oddLanes), b, f.t[1], b)
	}
}

// repeat ends a loop that has taken step from n, and then the function.
func (f narrowField) repeat(loop op, n register, step int) {
	f.SUBQ(imm(step), n)
	f.JGT(loop)
	f.VZEROUPPER()
	f.RET()
}

// stage32 does the first count butterflies in each block of 2·half values.
func stage32(name string, inverse bool) func(*amd64) {
	return func(g *amd64) {
		f, v := g.narrowFunction(name, "x, roots *uint32, blocks, half, count int")
		x, roots, blocks, half, count := g.load(g.arg("x")), g.load(g.arg("roots")), g.load(g.arg("blocks")), g.load(g.arg("half")), g.load(g.arg("count"))
		a, b, w, upper, i := v[0], v[1], v[2], g.take(), g.take()
		g.SHLQ(imm(2), half)
		g.SHLQ(imm(2), count)
		block := g.here("block")
		g.VPBROADCASTD(at(roots), w)
		g.LEAQ(indexed(x, half), upper)
		g.zero(i)
		loop := g.here("butterflies")
		g.VMOVDQU(indexed(x, i), a)
		g.VMOVDQU(indexed(upper, i), b)
		f.butterfly(a, b, w, inverse, true)
		g.VMOVDQU(a, indexed(x, i))
		g.VMOVDQU(b, indexed(upper, i))
		g.ADDQ(imm(32), i)
		g.CMPQ(i, count)
		g.JNE(loop)
		g.LEAQ(indexed(upper, half), x)
		g.ADDQ(imm(4), roots)
		f.repeat(block, blocks, 1)
	}
}

// shortStages32 does the stages whose halves are 4, 2 and 1, a pass for each so that their products do not wait
// for each other. Group g of 16 values takes 8/half roots from g·8/half up.
func shortStages32(name string, inverse bool) func(*amd64) {
	return func(g *amd64) {
		f, v := g.narrowFunction(name, "x, roots *uint32, first, groups int")
		a, b, w, spread := v[0], v[1], v[2], v[3]
		halves := []int{4, 2, 1}
		if inverse {
			slices.Reverse(halves)
		}
		for _, half := range halves {
			x, roots, groups := g.load(g.arg("x")), g.load(g.arg("first")), g.load(g.arg("groups"))
			g.IMUL3Q(imm(32/half), roots, roots)
			g.ADDQ(g.arg("roots"), roots)
			var indices [4]uint64
			for lane := range 8 {
				indices[lane/2] |= uint64(lane/half) << (lane % 2 * 32)
			}
			g.VMOVDQU(g.readOnly(indices[:]), spread)
			loop := g.here("group")
			g.VMOVDQU(at(x), a)
			g.VMOVDQU(word(at(x), 4), b)
			if g.VMOVDQU(at(roots), w); half > 1 {
				g.VPERMD(w, spread, w)
			}
			if !inverse {
				f.exchange(a, b, half)
			}
			if f.butterfly(a, b, w, inverse, half > 1); inverse {
				f.exchange(a, b, half)
			}
			g.VMOVDQU(a, at(x))
			g.VMOVDQU(b, word(at(x), 4))
			g.ADDQ(imm(64), x)
			g.ADDQ(imm(32/half), roots)
			g.DECQ(groups)
			g.JNE(loop)
			g.release(x, roots, groups)
		}
		g.VZEROUPPER()
		g.RET()
	}
}

func scale32(g *amd64) {
	f, v := g.narrowFunction("scale32", "z, x *uint32, n int, c uint64")
	z, x, n := g.load(g.arg("z")), g.load(g.arg("x")), g.load(g.arg("n"))
	g.VPBROADCASTD(g.arg("c"), v[1])
	loop := g.here("vector")
	g.VMOVDQU(at(x), v[0])
	f.times(v[0], v[1], true)
	f.lower(v[0], f.p)
	g.VMOVDQU(v[0], at(z))
	g.ADDQ(imm(32), x)
	g.ADDQ(imm(32), z)
	f.repeat(loop, n, 8)
}

// fold32 takes two groups of each series at a time, and makes one.
func fold32(name string, odd bool) func(*amd64) {
	return func(g *amd64) {
		f, v := g.narrowFunction(name, "newNum, newDen, num, den, roots *uint32, n int")
		outs, ins := []register{g.load(g.arg("newNum")), g.load(g.arg("newDen"))}, []register{g.load(g.arg("num")), g.load(g.arg("den"))}
		roots, n := g.load(g.arg("roots")), g.load(g.arg("n"))
		results, numMinus, denMinus, w := [2][]op{v[0:2], v[2:4]}, v[4], v[5], v[6]
		loop := g.here("groups")
		for i := range 2 {
			num, den := results[0][i], results[1][i]
			for k, value := range []op{num, numMinus, den, denMinus} {
				g.VMOVDQU(word(at(ins[k/2]), 8*i+k%2*4), value)
				f.lower(value, f.twice)
			}
			f.times(num, denMinus, false)
			f.times(numMinus, den, false)
			f.times(den, denMinus, false)
			if odd {
				g.VPADDD(f.twice, num, num)
				g.VPSUBD(numMinus, num, num)
				g.VMOVDQU(word(at(roots), 4*i), w)
				f.times(num, w, false)
			} else {
				g.VPADDD(numMinus, num, num)
				f.lower(num, f.twice)
			}
		}
		for k, group := range results {
			for _, run := range []int{4, 2, 1} {
				f.exchange(group[0], group[1], run)
			}
			g.VMOVDQU(group[0], at(outs[k]))
			g.VMOVDQU(group[1], word(at(outs[k]), 4))
			g.ADDQ(imm(64), outs[k])
			g.ADDQ(imm(128), ins[k])
		}
		g.ADDQ(imm(64), roots)
		f.repeat(loop, n, 16)
	}
}
