package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	root := t.TempDir()
	write := func(name, text string) {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	const source = `package p
const Limit = 8
type Ring interface{ Mul(x int) int }
type Job struct{ Base int }
func (j Job) Run(fast bool) {}
`
	write("go.mod", "module example.com/p\n\ngo 1.26\n")
	write("api/library.txt", "")
	write("p.go", source)
	if err := check(root, true); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, new, want string }{
		{"fast", "quick", ""},
		{"Run(", "run(", "are gone"},
		{"j Job", "j *Job", "are gone"},
		{"fast bool", "fast int", "are gone"},
		{"= 8", "= 9", "are gone"},
		{"int }\ntype", "int; One() int }\ntype", "are gone"},
		{"Base int", "Base int; rest []int", "are gone"},
		{"Base int", "Base, Exp int", "are new"},
	} {
		write("p.go", strings.Replace(source, c.old, c.new, 1))
		// Not even -add may drop a line.
		err := check(root, c.want == "are gone")
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %q: got %v, want %q", c.new, c.old, err, c.want)
		}
	}
}
