package table

import (
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// FuzzPieces checks that any text can be read, and that how it arrives makes no difference.
func FuzzPieces(f *testing.F) {
	for _, text := range sameTables {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, columns := range [][]Column{columns(), columns("base", "mod")} {
			whole := transcript(NewSelector(strings.NewReader(text), columns))
			pieces := transcript(NewSelector(iotest.OneByteReader(strings.NewReader(text)), columns))
			if !slices.Equal(whole, pieces) {
				t.Errorf("whole: %q\nin pieces: %q", whole, pieces)
			}
		}
	})
}

// FuzzIgnoredText checks that no text in an ignored column, as the standard library writes it,
// disturbs the numbers around it.
func FuzzIgnoredText(f *testing.F) {
	for _, note := range []string{"", "a #1", `"`, "\n1,2,3\r\n", `\"}]`, "mod", "\x00"} {
		f.Add(note)
	}
	f.Fuzz(func(t *testing.T, note string) {
		rows := [][]string{{"base", "note", "exp", "mod"}, {"7", note, "100", "13"}, {"-3", note, "20", "11"}}
		for _, separator := range ",;\t" {
			var text strings.Builder
			w := csv.NewWriter(&text)
			w.Comma = separator
			if err := w.WriteAll(rows); err != nil {
				t.Fatal(err)
			}
			check(t, text.String(), columns(), "7|100|13", "-3|20|11")
		}
		text, err := json.MarshalIndent(rows, "", " ")
		if err != nil {
			t.Fatal(err)
		}
		check(t, string(text), columns(), "7|100|13", "-3|20|11")
	})
}
