package ntt

import "github.com/binpow/binpow/internal/oneword"

// MulColumns replaces each column of two polynomials mod m by its product with a 2 × 2 matrix, which is given by
// columns. It transforms each polynomial once, and the results may have zeros at the top.
func MulColumns(m uint64, matrix [2][2][]uint64, columns [][2][]uint64) {
	a, b := longest(matrix[:]), longest(columns)
	if _, packs := NewPacking(m, min(a, b)); packs || min(a, b) < Threshold(m)/2 {
		r := oneword.NewReducer(m)
		for i, column := range columns {
			for row := range column {
				x, y := Mul(m, matrix[0][row], column[0]), Mul(m, matrix[1][row], column[1])
				if len(x) < len(y) {
					x, y = y, x
				}
				for k, c := range y {
					x[k] = r.Add(x[k], c)
				}
				columns[i][row] = x
			}
		}
		return
	}

	// A coefficient sums at most 2·min(a, b) products, and the plan allows for a + b.
	p := NewPlan(m, a+b)
	var spectra [8]Spectrum
	for i := range spectra {
		spectra[i] = p.NewSpectrum()
	}
	entries, operands, products := spectra[:4], spectra[4:6], spectra[6:]
	for i, s := range entries {
		p.Forward(s, matrix[i%2][i/2])
	}
	for i, column := range columns {
		for k, s := range operands {
			p.Forward(s, column[k])
		}
		for row := range column {
			for k, s := range products {
				p.Mul(s, entries[2*row+k], operands[k])
			}
			for j, f := range p.fields {
				sum := p.part(products[0], j)[:p.length]
				f.combine(sum, sum, p.part(products[1], j), f.one, f.one, 0)
			}
			columns[i][row] = make([]uint64, a+b-1)
			p.Inverse(columns[i][row], products[0])
		}
	}
}

// longest returns the length of the longest polynomial.
func longest(columns [][2][]uint64) (n int) {
	for _, c := range columns {
		n = max(n, len(c[0]), len(c[1]))
	}
	return n
}
