// Command apicheck compares the library's exported names with api/library.txt,
// which has a line for each promise. Run it at the top of the repository:
//
//	go -C tools run ./apicheck ..         fail if a line is missing on either side
//	go -C tools run ./apicheck -add ..    record new names
//
// It never removes a line: a program may depend on any of them.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("apicheck: ")
	add := flag.Bool("add", false, "record the names that are new")
	if flag.Parse(); flag.NArg() != 1 {
		log.Fatal("usage: apicheck [-add] ROOT")
	}
	if err := check(flag.Arg(0), *add); err != nil {
		log.Fatal(err)
	}
}

func check(root string, add bool) error {
	path := filepath.Join(root, "api", "library.txt")
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	current, err := exported(root)
	if err != nil {
		return err
	}
	if gone := without(recorded, current); len(gone) > 0 {
		return fmt.Errorf("these were promised, and are gone or changed:\n%s", strings.Join(gone, "\n"))
	}
	added := without(current, recorded)
	switch {
	case len(added) == 0:
		return nil
	case add:
		return os.WriteFile(path, []byte(strings.Join(current, "\n")+"\n"), 0o644)
	}
	return fmt.Errorf("these are new; if they are to stay for good, run with -add:\n%s", strings.Join(added, "\n"))
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}

// exported returns the sorted lines of every package that a user can import.
func exported(root string) (lines []string, err error) {
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: packages.NeedName | packages.NeedTypes}, "./...")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(loaded) > 0 {
		return nil, errors.New("the library does not build")
	}
	for _, p := range loaded {
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal/") {
			lines = append(lines, describe(p.Types)...)
		}
	}
	slices.Sort(lines)
	return lines, nil
}
