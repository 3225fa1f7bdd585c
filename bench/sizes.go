package main

import "strconv"

var sizesTable = table{
	name:    "sizes",
	title:   "One power, by size",
	caption: "Microseconds for `modexp.Exp`, set-up included, with a random odd modulus and an exponent as long.",
	columns: compareColumns("Bits"),
	budget:  compareBudget,
	measure: func(opt options) ([][]string, error) {
		var rows []namedShape
		for _, bits := range []int{64, 128, 256, 384, 512, 1024, 2048, 3072, 4096, 8192} {
			rows = append(rows, namedShape{strconv.Itoa(bits), fullShape(bits)})
		}
		return compare(opt, rows)
	},
}
