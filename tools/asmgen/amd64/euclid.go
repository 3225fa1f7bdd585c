package amd64

import "github.com/mmcloughlin/avo/reg"

// Euclid returns the assembly of package euclid.
func Euclid() ([]byte, error) {
	return assemble(cross("crossAddADX", false), cross("crossSubtractADX", true))
}

// cross multiplies a pair of numbers by a matrix of words. To subtract a product it adds that of
// the number's complement, which is 1 less than its negative. The first carry makes up for that.
func cross(name string, subtract bool) func(*amd64) {
	return func(g *amd64) {
		g.function(name, "func(x, y *uint64, n int, p, q, r, s uint64)")
		i, carries := g.load(g.arg("n")), g.takeN(2)
		var entries [2]memory
		for k, name := range []string{"x", "y"} {
			end := g.load(g.arg(name))
			entries[k] = memory{Base: end, Index: i, Scale: 8}
			g.LEAQ(entries[k], end)
		}
		g.NEGQ(i)
		own, other := []op{g.load(g.arg("p")), g.load(g.arg("s"))}, []op{g.arg("r"), g.arg("q")}
		for k, carry := range carries {
			if subtract {
				g.MOVQ(other[1-k], carry)
			} else {
				g.zero(carry)
			}
		}

		// Each number makes a term of its own new word, and then one of the other's.
		low, high, term := g.takeN(2), g.takeN(2), g.takeN(2)
		add := func(k int, lo, hi op) {
			g.ADDQ(lo, low[k])
			g.ADCQ(hi, high[k])
		}
		loop := g.hotLoop("word")
		for k, entry := range entries {
			g.MOVQ(entry, reg.RDX)
			for j, factor := range []op{own[k], other[k]} {
				if j == 1 && subtract {
					g.NOTQ(reg.RDX)
				}
				if row := k ^ j; k == 0 {
					g.MULXQ(factor, low[row], high[row])
				} else {
					g.MULXQ(factor, term[0], term[1])
					add(row, term[0], term[1])
				}
			}
		}
		for k, entry := range entries {
			add(k, carries[k], imm(0))
			g.MOVQ(low[k], entry)
			g.MOVQ(high[k], carries[k])
		}
		g.INCQ(i)
		g.JNE(loop)
		g.RET()
	}
}
