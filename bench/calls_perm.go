package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/binpow/binpow/perm"
)

var permSizes = []int{10, 1000, 1_000_000}

var permCalls = []call{
	{"perm.Perm.Pow", "%d entries to the 10^18", permSizes, 100_000, 1, permWork("(p, q) -> p^10^18", func(p, _ perm.Perm) perm.Perm {
		return must(p.Pow(big.NewInt(1e18)))
	})},
	{"perm.Perm.Pow", "the square of %d entries", permSizes, 100_000, 1, permWork("(p, q) -> p^2", func(p, _ perm.Perm) perm.Perm {
		return must(p.Pow(big.NewInt(2)))
	})},
	{"perm.Perm.Compose, perm.Group.Mul", "%d entries", permSizes, 100_000, 1, permWork("(p, q) -> p*q", perm.Group{}.Mul)},
	{"perm.Perm.Inverse, perm.Group.Inverse", "%d entries", permSizes, 100_000, 1, permWork("(p, q) -> p^-1", func(p, _ perm.Perm) perm.Perm {
		return must(perm.Group{}.Inverse(p))
	})},
	{"perm.Perm.Order", "%d entries", permSizes, 100_000, 1, func(size int) []entrant {
		p := shuffled(size, 1)
		return []entrant{goEntrant(ourName, p.Order), pariEntrant("p -> permorder(p)", gpPerm(p), "")}
	}},
	{"perm.Perm.Cycles", "%d entries", permSizes, 100_000, 1, func(size int) []entrant {
		p := shuffled(size, 1)
		return []entrant{goEntrant(ourName, p.Cycles), pariEntrant("p -> permcycles(p)", gpPerm(p), "c -> [apply(i -> i-1, Vec(x)) | x <- c, #x > 1]")}
	}},
	{"perm.New", "%d entries", permSizes, 100_000, 1, func(size int) []entrant {
		images := shuffled(size, 1).Images()
		return []entrant{goEntrant(ourName, func() perm.Perm { return must(perm.New(images)) })}
	}},
	{"perm.Parse", "a list of %d entries", permSizes, 100_000, 1, func(size int) []entrant {
		text := gpImages.Format(shuffled(size, 1))
		return []entrant{checkedEntrant(ourName, func() perm.Perm {
			p, _, err := perm.Parse(text, perm.FromOne)
			return must(p, err)
		}, gpImages.Format), pariEntrant("text -> eval(text)", `"`+text+`"`, "")}
	}},
	{"perm.ParseProduct", "two sets of cycles of %d entries", permSizes, 100_000, 1, func(size int) []entrant {
		text := gpCycles.Format(shuffled(size, 1)) + gpCycles.Format(shuffled(size, 2))
		return []entrant{goEntrant(ourName, func() perm.Perm {
			p, _, err := perm.ParseProduct(text, perm.FromOne, perm.LeftToRight)
			return must(p, err)
		})}
	}},
	{"perm.Notation.Format, perm.Perm.String", "a list of %d entries", permSizes, 100_000, 1, func(size int) []entrant {
		p := shuffled(size, 1)
		return []entrant{goEntrant(ourName, func() string { return gpImages.Format(p) }), pariEntrant("p -> Str(p)", gpPerm(p), "")}
	}},
	{"binpow perm", "%d entries to the 10^18", []int{10, 100_000}, 100_000, 1, permCommand("print(p^10^18)", nil, "10^18")},
	{"binpow perm cycles", "%d entries", []int{10, 100_000}, 100_000, 1, permCommand("print([c | c <- permcycles(p), #c > 1])", []string{"cycles"})},
	{"binpow perm order", "%d entries", []int{10, 100_000}, 100_000, 1, permCommand("print(permorder(p))", []string{"order"})},
}

var (
	gpImages = perm.Notation{Form: perm.Bracketed, FromOne: true, Commas: true}
	gpCycles = perm.Notation{Form: perm.Cycles, FromOne: true, Commas: true}
)

func shuffled(size int, seed uint64) perm.Perm {
	return must(perm.New(rand.New(rand.NewPCG(seed, 0)).Perm(size)))
}

func gpPerm(p perm.Perm) string { return fmt.Sprintf("Vecsmall(%s)", gpImages.Format(p)) }

// permWork times a function of two permutations.
func permWork(inGP string, ours func(p, q perm.Perm) perm.Perm) func(int) []entrant {
	return func(size int) []entrant {
		p, q := shuffled(size, 1), shuffled(size, 2)
		return []entrant{
			checkedEntrant(ourName, func() perm.Perm { return ours(p, q) }, gpImages.Format),
			pariEntrant(inGP, gpPerm(p)+","+gpPerm(q), ""),
		}
	}
}

// permCommand gives a permutation to a subcommand, before the operands. It is p in the script for gp.
func permCommand(script string, subcommand []string, operands ...string) func(int) []entrant {
	return func(size int) []entrant {
		p := shuffled(size, 1)
		args := slices.Concat([]string{"perm"}, subcommand, []string{"@" + tempFile(gpImages.Format(p))}, operands)
		return []entrant{commandEntrant(args...), gpEntrant("p = " + gpPerm(p) + "; " + script)}
	}
}
