package main

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/binpow/binpow/bench/internal/pari"
)

const pariName = "PARI"

var numeral = regexp.MustCompile(`-?\d+`)

// numbersIn makes an answer of the integers in a text, in order, whatever stands between them.
// So "[1, -2]" agrees with "1 -2".
func numbersIn(text string) *big.Int {
	numerals := numeral.FindAllString(text, -1)
	if len(numerals) == 0 {
		panic(fmt.Sprintf("the answer %.100q has no number", text))
	}
	hash := sha256.Sum256([]byte(strings.Join(numerals, " ")))
	return new(big.Int).SetBytes(hash[:])
}

// loopingEntrant solves one problem in a loop of its own, as a peer in C does. Its answer is the numbers that fmt prints
// for the result. free may be nil.
func loopingEntrant[T any](name string, solve func(passes int), result func() T, free func()) entrant {
	return entrant{name, 1, solve, func(int) *big.Int { return numbersIn(fmt.Sprint(result())) }, free}
}

// goEntrant solves one problem. Its answer is the numbers that fmt prints for the result.
func goEntrant[T any](name string, solve func() T) entrant {
	return checkedEntrant(name, solve, func(result T) T { return result })
}

// checkedEntrant is goEntrant with a function, which is not timed, from the result to what is compared.
func checkedEntrant[T, U any](name string, solve func() T, view func(T) U) entrant {
	var result T
	return loopingEntrant(name, func(passes int) {
		for range passes {
			result = solve()
		}
	}, func() U { return view(result) }, nil)
}

// pariEntrant times a function in GP's language, such as "(x, n) -> x^n". Its arguments, such as "Mod(2, 7), 5",
// are evaluated beforehand. The answer is the numbers in what another function, such as "lift", makes of its result.
func pariEntrant(function, arguments, view string) entrant {
	var f, args, result pari.Value
	return loopingEntrant(pariName, func(passes int) {
		if f == (pari.Value{}) { // the table of growth never gets here
			f, args = pari.Evaluate(function), pari.Evaluate("["+arguments+"]")
		}
		result.Free()
		result = f.Apply(args, passes)
	}, func() string { return result.View(view) }, func() { f.Free(); args.Free(); result.Free() })
}

// gpList returns a vector in GP's language.
func gpList[T any](xs []T) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = fmt.Sprint(x)
	}
	return "[" + strings.Join(texts, ",") + "]"
}
