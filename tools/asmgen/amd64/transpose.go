package amd64

// A row is one number's limbs, end to end. Eight rows become an element of the
// lane kernel, and come back, by transposing squares of 8 × 8 limbs.

func gatherLanes(g *amd64) {
	g.function("gatherLanes", "func(element *uint64, rows *[8][]uint64, v int)")
	transposeRows(g, true)
}

func scatterLanes(g *amd64) {
	g.function("scatterLanes", "func(element *uint64, rows *[8][]uint64, v int)")
	transposeRows(g, false)
}

func transposeRows(g *amd64, fromRows bool) {
	const sliceWords = 3
	element, list, left, offset := g.load(g.arg("element")), g.load(g.arg("rows")), g.load(g.arg("v")), g.take()
	var src, dst [lanes]memory
	for i := range lanes {
		src[i], dst[i] = limb(element, i), indexed(g.load(word(at(list), i*sliceWords)), offset)
	}
	if fromRows {
		src, dst = dst, src
	}

	a, b := zmm()[:lanes], zmm()[lanes:2*lanes]
	g.zero(offset)
	loop := g.here("square")
	for i, v := range a {
		g.VMOVDQU64(src[i], v)
	}
	// Each round deals the even and the odd parts of two vectors to one each:
	// first single limbs, then pairs of them, twice.
	for distance := 1; distance < lanes; distance *= 2 {
		for i := range lanes {
			switch j := i + distance; {
			case i&distance != 0:
			case distance == 1:
				g.VPUNPCKLQDQ(a[j], a[i], b[i])
				g.VPUNPCKHQDQ(a[j], a[i], b[j])
			default:
				g.VSHUFI64X2(imm8(0b10_00_10_00), a[j], a[i], b[i])
				g.VSHUFI64X2(imm8(0b11_01_11_01), a[j], a[i], b[j])
			}
		}
		a, b = b, a
	}
	for i, v := range a {
		g.VMOVDQU64(v, dst[i])
	}
	g.ADDQ(imm(lanes*vectorSize), element)
	g.ADDQ(imm(vectorSize), offset)
	g.DECQ(left)
	g.JNE(loop)
	g.VZEROUPPER()
	g.RET()
}
