package main

import (
	"encoding/binary"
	"fmt"
	"math/big"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/bench/internal/ntl"
	"github.com/binpow/binpow/matrix"
)

const ntlName = "NTL"

var matrixTable = table{
	name:    "matrix",
	title:   "Matrices",
	caption: "Microseconds on one core for a random matrix to the power 10^18. The peer is the faster of NTL and FLINT.",
	columns: duelColumns,
	budget:  compareBudget,
	measure: func(opt options) ([][]string, error) {
		var rows []duelRow
		for _, size := range []int{200, 2, 3, 4, 5, 6, 7, 8} {
			for _, m := range []struct {
				name  string
				value uint64
			}{{"998244353", 998244353}, {"10^9+7", 1e9 + 7}, {"2^61-1", 1<<61 - 1}} {
				if size != 200 && m.value == 998244353 {
					continue
				}
				peers := flintName
				if m.value <= ntl.MaxModulus {
					peers += ", " + ntlName
				}
				rows = append(rows, duelRow{fmt.Sprintf("%d × %d mod %s", size, size, m.name), peers,
					func(opt options) (times, error) { return timeMatrix(opt, size, m.value) }})
			}
		}
		return duels(opt, rows)
	},
}

// randomResidues returns the same numbers below m at every call.
func randomResidues(count int, m uint64) []uint64 {
	r, list := fullShape(count).source(), make([]uint64, count)
	for i := range list {
		list[i] = r.Uint64N(m)
	}
	return list
}

// wordsEntrant solves one problem, whose answer is a list of words.
func wordsEntrant(name string, solve func(passes int) []uint64) entrant {
	var answer []uint64
	return entrant{name, 1, func(passes int) { answer = solve(passes) }, func(int) *big.Int {
		return new(big.Int).SetBytes(must(binary.Append(nil, binary.BigEndian, answer)))
	}, nil}
}

func timeMatrix(opt options, size int, m uint64) (times, error) {
	const n = 1e18
	x := randomResidues(size*size, m)
	peer := func(name string, power func(z, x []uint64, size int, n int64, m uint64, passes int)) entrant {
		z := make([]uint64, len(x))
		return wordsEntrant(name, func(passes int) []uint64 {
			power(z, x, size, n, m, passes)
			return z
		})
	}
	algebra, view := must(matrix.Mod64(size, m)), must(matrix.View(x, size, size))
	es := []entrant{peer(flintName, flint.MatrixPower), onCores(1, wordsEntrant(ourName, func(passes int) (z []uint64) {
		for range passes {
			z = must(algebra.Pow(view, big.NewInt(n))).Data()
		}
		return z
	}))}
	if m <= ntl.MaxModulus {
		es = append(es, peer(ntlName, ntl.MatrixPower))
	}
	return contest(opt.budget, compareRounds, es)
}
