package main

import (
	"bytes"
	"os"
	"regexp"
	"testing"
)

func TestDocsAreFresh(t *testing.T) {
	outputs, err := publish("../..")
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range outputs {
		if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s does not show the data files (%v); run go -C bench run ./publish", path, err)
		}
		if row := regexp.MustCompile(`(?m)^\|[^|]*\|[^|]*\|( – \|)+$`).Find(want); row != nil {
			t.Errorf("%s: no data file has a figure for %s", path, row)
		}
	}
}
