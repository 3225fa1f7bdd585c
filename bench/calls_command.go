package main

import (
	"fmt"
	"strings"
)

var commandCalls = []call{
	{"binpow", "a power mod %d bits", []int{64, 8192}, 2048, 2.6, func(bits int) []entrant {
		x, y, m := seeded(bits-1), seeded(bits-2), seeded(bits)
		return []entrant{commandEntrant(x.String(), y.String(), m.String()), gpEntrant(fmt.Sprintf("print(lift(Mod(%d, %d)^%d))", x, m, y))}
	}},
	expression("3^%d in full", []int{100, 10_000_000}, 1_000_000, 1.2, func(n int) string { return fmt.Sprint("3^", n) }),
	expression("%d!", []int{100, 1_000_000, 10_000_000}, 100_000, 1.3, func(n int) string { return fmt.Sprint(n, "!") }),
	chainCall("a sum of %d fractions", []int{100, 16_000}, 4000, "1/%d", "+", "vecsum"),
	chainCall("a product of %d numbers", []int{100, 90_000}, 9000, "1234567%d", "*", "vecprod"),
	expression("a fraction of %d digits", []int{100, 500_000}, 50_000, 1.3, func(n int) string { return fmt.Sprintf("(10^%d + 7^%[1]d)/(3^%[1]d + 11^%[1]d)", n) }),
	{"binpow", "the first 20 digits of 7 to an exponent of %d bits", []int{30, 2000}, 400, 2.6, func(bits int) []entrant {
		n := seeded(bits)
		return []entrant{
			process{program: ourProgram(), args: []string{"7", n.String(), "--first", "20"}, view: func(s string) string { return s[:20] }}.entrant(ourName),
			gpEntrant(fmt.Sprintf("default(realbitprecision, %d); print(floor(10^(frac(%d * log(7) / log(10)) + 19)))", bits+128, n)),
		}
	}},
	batchCall("%d rows mod 1000000007", "1000000007"),
	batchCall("%d rows mod 10^9+7", "10^9+7"),
	batchCall("%d rows mod 2^127-1", "2^127-1"),
	{"binpow explain", "an exponent of %d bits", []int{16, 1000}, 100, 2, func(bits int) []entrant {
		return []entrant{commandEntrant("explain", "3", seeded(bits).String(), "1000003")}
	}},
	{"binpow chain", "%d bits, with the least effort", []int{16, 1600}, 1600, 2, func(bits int) []entrant {
		return []entrant{commandEntrant("chain", "--effort", "1", seeded(bits).String())}
	}},
}

// expression returns a call of the main form, on a text that GP reads too.
func expression(work string, sizes []int, usual int, order float64, text func(size int) string) call {
	return call{"binpow", work, sizes, usual, order, func(size int) []entrant {
		return []entrant{commandEntrant("@" + tempFile(text(size))), gpEntrant("print(" + text(size) + ")")}
	}}
}

// chainCall joins the terms that a format makes of the numbers from 1 up. GP gets them as a vector, for its function.
func chainCall(work string, sizes []int, usual int, format, operator, function string) call {
	return call{"binpow", work, sizes, usual, 1.3, func(n int) []entrant {
		terms := make([]string, n)
		for i := range terms {
			terms[i] = fmt.Sprintf(format, i+1)
		}
		return []entrant{commandEntrant("@" + tempFile(strings.Join(terms, operator))), gpEntrant(fmt.Sprintf("print(%s(%s))", function, gpList(terms)))}
	}}
}

func batchCall(work, modulus string) call {
	return call{"binpow batch", work, []int{100, 200_000}, 100_000, 1, func(count int) []entrant {
		var rows, vectors strings.Builder
		numbers := randomResidues(2*count, 1e9)
		for i := range count {
			fmt.Fprintf(&rows, "%d %d %s\n", numbers[2*i], numbers[2*i+1], modulus)
			fmt.Fprintf(&vectors, "[%d,%d,%s]\n", numbers[2*i], numbers[2*i+1], modulus)
		}
		return []entrant{
			commandEntrant("batch", tempFile(rows.String())),
			gpEntrant(fmt.Sprintf("foreach(readvec(%q), r, print(lift(Mod(r[1], r[3])^r[2])))", tempFile(vectors.String()))),
		}
	}}
}
