package ntt

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
)

// MulColumns replaces each column of two polynomials mod m by its product with a 2 × 2 matrix, which is given by
// columns. It converts each polynomial once, and the results may have zeros at the top.
func MulColumns(m uint64, matrix [2][2][]uint64, columns [][2][]uint64) {
	a, b := longest(matrix[:]), longest(columns)
	if p, packs := NewPacking(m, 2*min(a, b)); packs {
		p.mulColumns(matrix, columns, a, b)
		return
	} else if min(a, b) < Threshold(m)/2 {
		s := NewSchoolbook(m)
		s.mulColumns(matrix, columns, a, b)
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

// mulColumns is MulColumns where the entries of the matrix have at most a coefficients, and those of the columns b.
func (s *Schoolbook) mulColumns(matrix [2][2][]uint64, columns [][2][]uint64, a, b int) {
	var entries [2][2]Factor
	rooms := make([]uint64, 4*(a+2*Margin))
	for i := range 4 {
		if y := matrix[i/2][i%2]; len(y) > 0 {
			entries[i/2][i%2] = s.Prepare(rooms[i*(a+2*Margin):], y)
		}
	}
	for i, column := range columns {
		for row := range column {
			z := make([]uint64, a+b, a+b+Margin)
			for k, x := range column {
				if y := entries[k][row]; len(x) > 0 && y.length > 0 {
					s.AddProduct(z, x, y)
				}
			}
			columns[i][row] = z
		}
	}
}

// mulColumns is that of a Schoolbook. A slot must have room for a coefficient in the sum of two products.
func (p *Packing) mulColumns(matrix [2][2][]uint64, columns [][2][]uint64, a, b int) {
	packed := func(x [2][]uint64) (z [2]*big.Int) {
		for i := range x {
			z[i] = new(big.Int).SetBits(p.Pack(make([]arith.Word, p.Words(len(x[i]))), x[i]))
		}
		return z
	}
	var sum, term big.Int
	left, right, slots := packed(matrix[0]), packed(matrix[1]), make([]arith.Word, p.Words(a+b)+1)
	for i, column := range columns {
		x := packed(column)
		for row := range column {
			sum.Add(MulInt(&sum, left[row], x[0]), MulInt(&term, right[row], x[1]))
			arith.Set(slots, sum.Bits())
			columns[i][row] = make([]uint64, a+b)
			p.Unpack(columns[i][row], slots, 0)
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
