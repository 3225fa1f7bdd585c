package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/binpow/binpow/bench/internal/results"
)

func TestSavingKeepsOtherTables(t *testing.T) {
	opt := options{rows: regexp.MustCompile(""), budget: time.Microsecond, save: filepath.Join(t.TempDir(), "box.json")}
	for _, name := range []string{"word", "curve", "word"} {
		if err := report(io.Discard, []string{name}, opt); err != nil {
			t.Fatal(err)
		}
	}
	f, err := results.Read(opt.save)
	if err != nil || f.Name != "box" || len(f.Tables) != 2 || f.Cell("word", "64 bits, odd", "FLINT") == "" || !strings.Contains(f.Tables[1].Peers, "GMP") {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestSavingLosesNothing(t *testing.T) {
	for _, c := range []struct{ content, row, want string }{
		{`{"processor": "abacus"}`, "", `is for "abacus"`},
		{`# notes`, "", "invalid character"},
		{`{"tables": [{"name": "t", "columns": ["a", "b"], "rows": [["1"]]}]}`, "", "does not have 2 cells"},
		{`{}`, "64", "leave out -row"},
	} {
		opt := options{rows: regexp.MustCompile(c.row), save: filepath.Join(t.TempDir(), "box.json")}
		if err := os.WriteFile(opt.save, []byte(c.content), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := report(io.Discard, []string{"word"}, opt); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.content, err, c.want)
		}
		if now, err := os.ReadFile(opt.save); err != nil || string(now) != c.content {
			t.Errorf("%s became %s, %v", c.content, now, err)
		}
	}
}
