package main

import (
	"bytes"
	"os"
	"testing"
)

func TestPlotIsFresh(t *testing.T) {
	page, err := os.ReadFile("../../docs/performance.md")
	if err != nil {
		t.Fatal(err)
	}
	var want bytes.Buffer
	if err := draw(&want, string(page)); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile("../../docs/speed.svg"); err != nil || !bytes.Equal(got, want.Bytes()) {
		t.Errorf("docs/speed.svg does not show the tables of docs/performance.md (%v); draw it again", err)
	}
}
