package siqs

import (
	"crypto/subtle"
	"math/big"
	"math/bits"
	"slices"

	"github.com/binpow/binpow/internal/arith/short"
)

// A matrix looks for relations whose product is a square. It has a row for each, with the parity of each column,
// and does Gaussian elimination as they come. That starts from the largest prime, where the rows are sparse.
type matrix struct {
	n      *big.Int
	primes []uint32

	partials map[uint32]*relation // the first with each large prime
	kept     []product            // one for each pivot, in order
	pivots   []row                // by their highest column
	row      row                  // the one that is being reduced
}

// A product is a relation with no large prime, or two with the same one.
type product []*relation

// A row is a sum of kept products, as two sets of bits. Each may stop where its zeros start.
type row struct{ columns, products []byte }

func newMatrix(n *big.Int, base *factorBase) *matrix {
	columns := firstPrimeColumn + len(base.primes)
	return &matrix{
		n: n, primes: base.primes, partials: map[uint32]*relation{}, pivots: make([]row, columns),
		row: row{make([]byte, columns/8+1), make([]byte, columns/8+1)},
	}
}

// add takes a relation, and returns a proper divisor of n if that completes a square which gives one.
func (m *matrix) add(r *relation) *big.Int {
	p := product{r}
	if r.large > 1 {
		first := m.partials[r.large]
		if first == nil {
			m.partials[r.large] = r
			return nil
		}
		p = product{r, first}
	}
	columns, products := m.row.columns, m.row.products[:len(m.kept)/8+1]
	clear(columns)
	clear(products)
	for _, r := range p {
		for _, c := range r.columns {
			columns[c/8] ^= 1 << (c % 8)
		}
	}
	for top := len(columns) - 1; top >= 0; top-- {
		for columns[top] != 0 {
			pivot := &m.pivots[8*top+bits.Len8(columns[top])-1]
			if pivot.columns == nil {
				products[len(m.kept)/8] |= 1 << (len(m.kept) % 8)
				*pivot, m.kept = row{slices.Clone(columns[:top+1]), slices.Clone(products)}, append(m.kept, p)
				return nil
			}
			subtle.XORBytes(columns, columns, pivot.columns)
			subtle.XORBytes(products, products, pivot.products)
		}
	}
	square := []product{p}
	for i, p := range m.kept {
		if products[i/8]>>(i%8)&1 == 1 {
			square = append(square, p)
		}
	}
	return m.divisor(square)
}

// divisor returns gcd(x - z, n) if that is proper, where x is the product of each y, and z the root of that of their values.
func (m *matrix) divisor(square []product) *big.Int {
	x, z, counts := big.NewInt(1), big.NewInt(1), make([]int, len(m.pivots))
	var t, quotient, word big.Int
	multiply := func(z, by *big.Int) {
		// The words of a few factors gather before each division.
		if z.Set(t.Mul(z, by)); z.BitLen() > 4*MaxBits {
			quotient.QuoRem(&t, m.n, z)
		}
	}
	for _, p := range square {
		multiply(z, word.SetUint64(uint64(p[0].large)))
		for _, r := range p {
			multiply(x, &r.y)
			for _, c := range r.columns {
				counts[c]++
			}
		}
	}
	for i, p := range m.primes {
		multiply(z, modPower(&word, p, counts[firstPrimeColumn+i]/2, m.n))
	}
	multiply(z, modPower(&word, 2, counts[twoColumn]/2, m.n))
	if x.GCD(nil, nil, x.Sub(x, z), m.n); x.BitLen() == 1 || x.Cmp(m.n) == 0 {
		return nil
	}
	return x
}

// modPower sets z to a number that is p^e mod n, and returns z.
func modPower(z *big.Int, p uint32, e int, n *big.Int) *big.Int {
	if e*bits.Len32(p) <= 64 {
		return z.SetUint64(short.WrappingPower64(uint64(p), uint64(e)))
	}
	return z.Exp(big.NewInt(int64(p)), big.NewInt(int64(e)), n)
}
