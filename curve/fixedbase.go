package curve

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/binpow/binpow/internal/arith"
)

// Brickell, Gordon, McCurley and Wilson, "Fast exponentiation with precomputation", 1992.
// Joye and Tunstall, "Exponent recoding and regular exponentiation algorithms", 2009.

const (
	// rowBits is how many bits of k one row of the generator's multiples serves.
	rowBits = 7
	// rowLen is the number of odd multiples in a row.
	rowLen = 1 << (rowBits - 1)
	// usesBeforeRows is about how many multiples take as long as the making of the rows.
	usesBeforeRows = 12
)

// A fixedBase holds the multiples of a generator G, once it has been used often enough to repay them.
// Row i is a table for 2^(i·rowBits)·G, with Z = 1.
type fixedBase struct {
	uses atomic.Uint64
	rows atomic.Pointer[[]table]
}

// rowsFor counts a use of pt, and returns the rows if there are any, pt is the generator, and they would
// be faster for a k of the given length. They take a sum each, however short k is.
func (c *Curve) rowsFor(pt Point, length int) []table {
	if c.order == nil || length*rowBits < c.order.BitLen() || !pt.Equal(c.generator) {
		return nil
	}
	if rows := c.fixedBase.rows.Load(); rows != nil {
		return *rows
	}
	if c.fixedBase.uses.Add(1) != usesBeforeRows {
		return nil
	}
	rows := c.makeRows()
	c.fixedBase.rows.Store(&rows)
	return rows
}

func (c *Curve) makeRows() []table {
	rows, base := make([]table, (c.order.BitLen()+rowBits-1)/rowBits), c.generator
	for i := range rows {
		acc := c.newAccumulator()
		rows[i] = slices.Clone(acc.oddMultiples(base, rowLen))
		acc.invertZ() // which exists, since the order is a large prime
		for j := range rowLen {
			acc.update(acc.entry(rows[i], j), rescale)
		}
		acc.start(base)
		acc.double(rowBits)
		base = acc.point()
		acc.release()
	}
	return rows
}

// addRows adds sign·k·G, for 0 < k < the order and a sign of ±1, with one sum for each row and no doubling.
//
// An odd k is d + 2^rowBits·k' for an odd k' and an odd digit d, which is its lowest rowBits + 1
// bits less 2^rowBits. The order is odd, so either k or its negative will do.
func (acc *accumulator) addRows(rows []table, k *big.Int, sign int) {
	if k.Bit(0) == 0 {
		k, sign = new(big.Int).Sub(acc.curve.order, k), -sign
	}
	for i, row := range rows {
		digit := int(arith.WordAt(k.Bits(), i*rowBits)%(2<<rowBits) | 1)
		if i < len(rows)-1 {
			digit -= 1 << rowBits
		}
		acc.addMultiple(row, sign*digit, finishSum)
	}
}
