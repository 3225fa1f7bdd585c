package main

var shapesTable = table{
	name:  "shapes",
	title: "Other shapes at 2048 bits",
	caption: "Microseconds, set-up included. Unless a row says otherwise, the modulus is odd and the exponent as long.\n" +
		"bigmod needs an odd modulus. For a negative exponent, it and OpenSSL invert the base first.",
	columns: compareColumns("Shape"),
	budget:  compareBudget,
	measure: func(opt options) ([][]string, error) {
		const bits = 2048
		return compare(opt, []namedShape{
			{"exponent 2", shape{bits, oddModulus, constant(2), fullBase}},
			{"exponent 3", shape{bits, oddModulus, constant(3), fullBase}},
			{"exponent 65537", shape{bits, oddModulus, constant(65537), fullBase}},
			{"exponent -1", shape{bits, oddModulus, constant(-1), fullBase}},
			{"negative exponent", shape{bits, oddModulus, negativeExponent, fullBase}},
			{"even modulus", shape{bits, evenModulus, fullExponent, fullBase}},
			{"modulus 2^1024·odd", shape{bits, veryEvenModulus, fullExponent, fullBase}},
			{"modulus 2^2048", shape{bits, powerOfTwo, fullExponent, fullBase}},
		})
	},
}
