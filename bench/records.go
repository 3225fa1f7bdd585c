package main

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"time"

	"github.com/binpow/binpow/chain"
)

var recordsTable = table{
	name:  "records",
	title: "Addition chains for curves",
	caption: "Lengths for the exponents that invert in a curve's field and mod its order, within the command's default ten\n" +
		"seconds on every core. The other two columns are from the results page of mmcloughlin/addchain.",
	columns: []string{"Exponent", "addchain", "Shortest listed", "binpow", "Found after, seconds"},
	budget:  10 * time.Second,
	measure: func(opt options) ([][]string, error) {
		var rows [][]string
		for _, r := range records {
			if !opt.rows.MatchString(r.name) {
				continue
			}
			n, _ := new(big.Int).SetString(r.hex, 16)
			ctx, stop := context.WithTimeout(context.Background(), opt.budget)
			start, length := time.Now(), 0
			var found time.Duration
			_, err := chain.Search(ctx, n, chain.Options{Improved: func(c *chain.Chain) {
				if c.Len() != length {
					length, found = c.Len(), time.Since(start)
				}
			}})
			if stop(); err != nil {
				return nil, err
			}
			rows = append(rows, []string{r.name, strconv.Itoa(r.addchain), strconv.Itoa(r.listed), strconv.Itoa(length), fmt.Sprintf("%.2f", found.Seconds())})
		}
		return rows, nil
	},
}

var records = []struct {
	name, hex        string
	addchain, listed int
}{
	{"curve25519-field", "7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffeb", 266, 265},
	{"p256-field", "ffffffff00000001000000000000000000000000fffffffffffffffffffffffc", 266, 266},
	{"p384-field", "fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffeffffffff0000000000000000fffffffc", 397, 396},
	{"secp256k1-field", "fffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2c", 269, 269},
	{"curve25519-scalar", "1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3eb", 283, 283},
	{"p256-scalar", "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc63254f", 294, 292},
	{"p384-scalar", "ffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52971", 434, 433},
	{"secp256k1-scalar", "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd036413f", 293, 290},
}
