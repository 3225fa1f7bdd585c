package arm64

import "slices"

// stripWidth is how many words of a factor stay in registers. The strip, as
// many words of the sum, and the pointers just fit.
const stripWidth = 8

// A multiplier adds rows of products: a strip of words times one word.
//
// There is one carry flag, so a row is two chains of additions, the low halves
// of its products and then the high halves. That is four instructions a product.
type multiplier struct {
	*file
	word, product, top register
}

func (f *file) newMultiplier() multiplier { return multiplier{f, f.take(), f.take(), f.take()} }

// row sets the n+1 words of dst to sum + strip·y + addend, which always fits.
// It destroys sum. dst may be sum and one more word, or one word and then sum.
func (m multiplier) row(dst, sum, strip []register, y, addend register) {
	for j, x := range strip {
		m.emit("MUL", y, x, m.product)
		m.emit(carrying(j), m.product, sum[j])
	}
	m.emit("ADC", zero, zero, m.top)
	place := 0
	if addend != zero || dst[0] != sum[0] {
		m.emit("ADDS", addend, sum[0], dst[0])
		place++
	}
	m.highHalves(dst[1:], append(slices.Clone(sum[1:]), m.top), strip, y, place)
}

// firstRow sets the n+1 words of dst to strip·y.
func (m multiplier) firstRow(dst, strip []register, y register) {
	for j, x := range strip {
		m.emit("MUL", y, x, dst[j])
	}
	m.highHalves(dst[1:], append(slices.Clone(dst[1:len(strip)]), zero), strip, y, 0)
}

// highHalves sets dst = sum + the high halves of strip·y, from the given place of a chain.
func (m multiplier) highHalves(dst, sum, strip []register, y register, place int) {
	for j, x := range strip {
		m.emit("UMULH", y, x, m.product)
		m.emit(carrying(place+j), m.product, sum[j], dst[j])
	}
}

// quotientRow sets sum = (sum + q·modulus)/B for the q that makes that exact,
// and leaves q in m.word.
func (m multiplier) quotientRow(sum, modulus []register, k0 register) {
	m.emit("MUL", k0, sum[0], m.word)
	// The lowest words add up to zero, so they carry unless they are zero.
	m.emit("CMP", 1, sum[0])
	for j := 1; j < len(sum); j++ {
		m.emit("MUL", m.word, modulus[j], m.product)
		m.emit("ADCS", m.product, sum[j])
	}
	m.emit("ADC", zero, zero, m.top)
	m.highHalves(sum, append(slices.Clone(sum[1:]), m.top), modulus, m.word, 0)
}

// A stream is count words at x, and as many at t that their rows are added to.
type stream struct {
	x, t, count register
	out         register // scratch
}

// streamRows multiplies the stream by a strip. sum holds the words above those
// already stored. If fresh is set, the old words at t are ignored.
func (m multiplier) streamRows(s stream, sum, strip []register, fresh bool) {
	m.repeat(s.count, func() {
		m.emit("MOVD.P", word(s.x, 1), m.word)
		addend := zero
		if !fresh {
			addend = s.out
			m.emit("MOVD", word(s.t, 0), addend)
		}
		m.row(append([]register{s.out}, sum...), sum, strip, m.word, addend)
		m.emit("MOVD.P", s.out, word(s.t, 1))
	})
}

// strips cuts n ≥ 1 words into strips and emits body for each width that they
// can have. Only the first may be narrow. It destroys n and scratch.
func (f *file) strips(n, scratch register, body func(width int, first bool)) {
	f.emit("SUB", 1, n)
	f.emit("AND", stripWidth-1, n, scratch)
	f.emit("ADD", 1, scratch)
	f.emit("LSR", 3, n)
	f.dispatch(scratch, stripWidth, func(width int) { body(width, true) })
	f.repeat(n, func() { body(stripWidth, false) })
}
