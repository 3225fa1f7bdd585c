// Package clitest runs command lines within a test. It imports every family of subcommands, so a
// test that uses it must be in an external test package.
package clitest

import (
	"errors"
	"strings"
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli"
)

// A Result is what one run of the command leaves behind.
type Result struct {
	Stdout, Stderr string
	Status         int
}

// Invoke runs the command with the given standard input and arguments.
func Invoke(t *testing.T, stdin string, args ...string) Result {
	t.Helper()
	var stdout, stderr strings.Builder
	status := cli.Run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return Result{stdout.String(), stderr.String(), status}
}

// A Case is a command line, and the start of each line that it prints. It is an alias so that
// go vet lets the tables of other packages leave out the names of its fields.
type Case = struct {
	Line, Stdin string
	Status      int
	Stdout      string // its lines may end early, in "..."
	Stderr      string // a part of it
}

// Check runs the cases. It splits each line at spaces, except those written as ␣.
func Check(t *testing.T, cases []Case) {
	t.Helper()
	for _, c := range cases {
		args := strings.Fields(c.Line)
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "␣", " ")
		}
		got := Invoke(t, c.Stdin, args...)
		lines, wanted := strings.Split(strings.TrimSuffix(got.Stdout, "\n"), "\n"), strings.Split(c.Stdout, "\n")
		ok := got.Status == c.Status && len(lines) == len(wanted) && strings.Contains(got.Stderr, c.Stderr) && (c.Stderr == "") == (got.Stderr == "")
		for i := 0; ok && i < len(lines); i++ {
			start, early := strings.CutSuffix(wanted[i], "...")
			ok = lines[i] == start || early && strings.HasPrefix(lines[i], start)
		}
		if !ok {
			t.Errorf("binpow %s\ngot  %+v\nwant %+v", c.Line, got, c)
		}
	}
}

// MustRun returns the output of a command line that has to succeed in silence.
func MustRun(t *testing.T, stdin, line string) string {
	t.Helper()
	got := Invoke(t, stdin, strings.Fields(line)...)
	if got.Status != 0 || got.Stderr != "" {
		t.Fatalf("binpow %s: got %+v", line, got)
	}
	return got.Stdout
}

// WantRefusals runs command lines that have to exit with status 2, each saying the given words.
func WantRefusals(t *testing.T, lines map[string]string) {
	t.Helper()
	for line, says := range lines {
		if got := Invoke(t, "", strings.Fields(line)...); got.Status != 2 || got.Stdout != "" || !strings.Contains(got.Stderr, says) {
			t.Errorf("binpow %s: got %+v, want status 2 saying %q", line, got, says)
		}
	}
}

// A BrokenWriter fails every write, as a full disk does.
type BrokenWriter struct{}

func (BrokenWriter) Write([]byte) (int, error) { return 0, errors.New("disk full") }
