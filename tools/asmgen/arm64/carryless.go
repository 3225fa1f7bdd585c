package arm64

// GF2 returns the assembly of package gf2.
func GF2() []byte { return generate(addMulCarryless, spreadCarryless) }

// addMulCarryless adds a row to z for each word of y, and takes two words of x at a time. The product
// of the first lies on a pair of words of z. That of the second straddles two pairs.
func addMulCarryless(f *file) {
	f.function("addMulCLMUL", "z", "x", "y", "xLen", "yLen")
	row, y, xLen, rows, z, x, count := f.loaded("z"), f.loaded("y"), f.loaded("xLen"), f.loaded("yLen"), f.take(), f.take(), f.take()
	const a, b, first, second, before, sum vector = 0, 1, 2, 3, 4, 5
	add := func(v vector) { f.emit("VEOR", v.as("B16"), sum.as("B16"), sum.as("B16")) }
	addPair := func() {
		f.emit("VPMULL", b.as("D1"), a.as("D1"), first.as("Q1"))
		f.emit("VPMULL2", b.as("D2"), a.as("D2"), second.as("Q1"))
		f.emit("FMOVQ", word(z, 0), sum.scalar())
		f.emit("VEXT", 8, second.as("B16"), before.as("B16"), before.as("B16"))
		add(first)
		add(before)
		f.emit("FMOVQ", sum.scalar(), word(z, 0))
		f.emit("VMOV", second.as("B16"), before.as("B16"))
	}
	f.repeat(rows, func() {
		even, done := f.label("even"), f.label("next")
		f.emit("VLD1R", "("+y+")", "["+b.as("D2")+"]")
		f.emit("VMOVI", 0, before.as("B16"))
		f.emit("MOVD", row, z)
		f.emit("MOVD", f.argument("x"), x)
		f.emit("LSR", 1, xLen, count)
		f.repeat(count, func() {
			f.emit("FMOVQ", word(x, 0), a.scalar())
			addPair()
			f.advance(2, x, z)
		})
		f.emit("TBZ", 0, xLen, even)
		f.emit("FMOVD", word(x, 0), a.scalar())
		addPair()
		f.emit("B", done)
		f.mark(even)
		f.emit("VEXT", 8, before.as("B16"), before.as("B16"), before.as("B16"))
		f.emit("FMOVD", word(z, 0), sum.scalar())
		add(before)
		f.emit("FMOVD", sum.scalar(), word(z, 0))
		f.mark(done)
		f.advance(1, y, row)
	})
	f.ret()
}

// spreadCarryless squares each word.
func spreadCarryless(f *file) {
	f.function("spreadCLMUL", "z", "x", "n")
	z, x, n := f.loaded("z"), f.loaded("x"), f.loaded("n")
	const a vector = 0
	f.repeat(n, func() {
		f.emit("FMOVD", word(x, 0), a.scalar())
		f.emit("VPMULL", a.as("D1"), a.as("D1"), a.as("Q1"))
		f.emit("FMOVQ", a.scalar(), word(z, 0))
		f.advance(1, x)
		f.advance(2, z)
	})
	f.ret()
}
