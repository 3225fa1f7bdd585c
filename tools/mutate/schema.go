package main

import (
	"fmt"
	"go/ast"
	"strings"
)

// Untch, Offutt and Harrold, "Mutation analysis using mutant schemata", 1993.

// chosenVar is the environment variable that switches a mutant on.
const chosenVar = "MUTANT"

// switchFile is added to the package. As its function is never inlined, no copy is merged into its original.
const switchFile = `package %s

import ("os"; "strconv")

var chosenMutant, _ = strconv.Atoi(os.Getenv("` + chosenVar + `"))

//go:noinline
func mutantCopy[F any](f F) F { return f }
`

// schema returns the source with a copy of a function's body for each of its mutants, so that
// one build serves them all. The compiler reports a fault in the copy for mutant 7 as in the file mutant-7.
func (s *source) schema() string {
	var text strings.Builder
	done := 0
	for rest := s.mutants; len(rest) > 0; {
		f, n := rest[0].function, 1
		for n < len(rest) && rest[n].function == f {
			n++
		}
		if f != nil {
			start := s.file.Offset(f.Body.Lbrace) + 1
			text.WriteString(s.text[done:start] + s.copies(f, rest[:n]))
			done = start
		}
		rest = rest[n:]
	}
	return text.String() + s.text[done:]
}

func (s *source) copies(f *ast.FuncDecl, mutants []*mutant) string {
	format := "case %d:\n//line mutant-%[1]d:1\nmutantCopy(func() %s)(); return\n"
	if f.Type.Results != nil {
		format = "case %d:\n//line mutant-%[1]d:1\nreturn mutantCopy(func() " + s.textOf(f.Type.Results) + " %s)()\n"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\nif uint(chosenMutant-%d) <= %d { switch chosenMutant {\n", mutants[0].id, mutants[len(mutants)-1].id-mutants[0].id)
	for _, m := range mutants {
		fmt.Fprintf(&text, format, m.id, m.within(s.file.Offset(f.Body.Lbrace), s.file.Offset(f.Body.End())))
	}
	fmt.Fprintf(&text, "}}\n//line %s:%d\n", s.path, s.file.Line(f.Body.Lbrace))
	return text.String()
}
