package arm64

import "fmt"

// scan reads eight words of every entry, and keeps those of the entry whose
// number equals the index. Only the mask depends on the index, and no address.
func scan(f *file) {
	f.function("scanNEON", "z", "table", "index", "v", "stride", "entries")
	z, table, index, v, stride := f.loaded("z"), f.loaded("table"), f.loaded("index"), f.loaded("v"), f.loaded("stride")
	entry, count := f.take(), f.take()
	const kept, read, left, one, mask = 0, 4, 8, 9, 10 // vector registers; the first two are runs of four
	vector := func(i int, shape string) string { return fmt.Sprintf("V%d.%s", i, shape) }
	four := func(i int) string {
		return fmt.Sprintf("[V%d.D2, V%d.D2, V%d.D2, V%d.D2]", i, i+1, i+2, i+3)
	}
	f.emit("MOVD", word(index, 0), index)
	f.emit("LSL", 3, stride)
	f.emit("MOVD", 1, count)
	f.emit("VDUP", count, vector(one, "D2"))
	f.repeat(v, func() {
		for j := range 4 {
			f.emit("VMOVI", 0, vector(kept+j, "B16"))
		}
		f.emit("VDUP", index, vector(left, "D2"))
		f.emit("MOVD", table, entry)
		f.emit("MOVD", f.argument("entries"), count)
		f.repeat(count, func() {
			f.comment("The mask is clear only when the index has counted down to zero")
			f.emit("VLD1.P", fmt.Sprintf("(%s)(%s)", entry, stride), four(read))
			f.emit("VCMTST", vector(left, "D2"), vector(left, "D2"), vector(mask, "D2"))
			f.emit("VSUB", vector(one, "D2"), vector(left, "D2"), vector(left, "D2"))
			for j := range 4 {
				f.emit("VBIF", vector(mask, "B16"), vector(read+j, "B16"), vector(kept+j, "B16"))
			}
		})
		f.emit("VST1.P", four(kept), word(z, 8))
		f.advance(8, table)
	})
	f.emit("RET")
}
