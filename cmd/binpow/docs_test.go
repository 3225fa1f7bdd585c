//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/binpow/binpow/internal/testenv"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")
	prompt       = regexp.MustCompile(`(?m)^\$ `)
	// runnable matches the command and the lines that feed it, but not git, go test and the like.
	runnable = regexp.MustCompile(`^(\w+=\S+ )*(binpow|echo|printf|cat)\b`)
)

// TestDocumentedExamples runs the examples in the console blocks of the README and the docs, each
// page in an empty folder. The lines below a prompt are its standard output and standard error,
// and "..." in them stands for any text.
func TestDocumentedExamples(t *testing.T) {
	sh := testenv.Program(t, "sh")
	t.Setenv("PATH", filepath.Dir(install(t))+string(filepath.ListSeparator)+os.Getenv("PATH"))
	pages, err := filepath.Glob("../../docs/*.md")
	must(t, err)
	readme, err := filepath.Glob("../../README.md")
	must(t, err)

	ran := 0
	for _, page := range append(readme, pages...) {
		text, err := os.ReadFile(page)
		must(t, err)
		dir := t.TempDir()
		for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
			for _, example := range prompt.Split(block[1], -1)[1:] {
				line, want, _ := strings.Cut(example, "\n")
				line = strings.ReplaceAll(line, "go run ./cmd/binpow", "binpow")
				if !runnable.MatchString(line) {
					continue
				}
				cmd := command(t, sh, "-c", line)
				cmd.Dir, cmd.Stderr = dir, nil
				got, err := cmd.CombinedOutput()
				if !cmd.ProcessState.Exited() || !matches(string(got), want) {
					t.Errorf("%s: $ %s\n%s(%v), want\n%s", filepath.Base(page), line, got, err, want)
				}
				ran++
			}
		}
	}
	if ran == 0 {
		t.Error("found no examples")
	}
}

func matches(got, want string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), `\.\.\.`, ".*")
	return regexp.MustCompile("(?s)^" + pattern + "$").MatchString(strings.TrimSpace(got))
}
