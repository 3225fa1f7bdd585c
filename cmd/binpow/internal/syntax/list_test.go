package syntax

import (
	"fmt"
	"strings"
	"testing"
)

// rowsOf returns the items of a list with | between them, and / between rows.
func rowsOf(l List) (string, error) {
	var rows strings.Builder
	err := l.Each(func(item Item) error {
		if rows.Len() > 0 {
			rows.WriteByte("/|"[min(item.Column-1, 1)])
		}
		rows.WriteString(item.Text)
		return nil
	})
	return rows.String(), err
}

var lists = map[string]string{
	"":                               "",
	"1,2, 3":                         "1|2|3",
	"1 -2 - 3 +4":                    "1|-2 - 3|+4",
	"1;2;3;;":                        "1|2|3",
	"{2, 1, -1}":                     "2|1|-1",
	"(1 -2)":                         "1|-2",
	"(1+2)*3, (4)":                   "(1+2)*3|(4)",
	"pow(2,3) 2^7 * 3 7 mod 5":       "pow(2,3)|2^7 * 3|7 mod 5",
	`"1,000",'2'`:                    "1,000|2",
	"1\u00a0000 2":                   "1\u00a0000|2",
	"v <- c(1, 2)":                   "1|2",
	"np.array([1, 2], dtype=object)": "1|2",
	"1 2 # three\n- 4,\n":            "1|2/- 4",
	"[[1,\n2],\n[3, 4]]":             "1|2/3|4",
	"13#+1 # 7\n5#":                  "13#+1/5#",
	"inf -Infinity true":             "inf|-Infinity|true",

	"1,,2":         "!missing entry",
	",1":           "!missing entry",
	"1,000":        "!group of digits",
	"1 000":        "!group of digits",
	"0,5 1,5":      "!inside numbers",
	"0,5;1,5":      "!inside numbers",
	"[1, 2^3 -1]":  "!inside numbers",
	"1 500\t2 500": "!inside numbers",
	"1\t\t3":       "!missing entry",
	"a_1 = 3":      "!",
	"[1, 2":        "!never closed",
	"[1, 2)":       "!closes no bracket",
	"[1, [2]]":     "!same brackets",
	"[1] 2":        "!same brackets",
	`1"2"`:         "!no operator",
	"1,#REF!,3":    "!",
	"1,####,3":     "!",
	"1\n#N/A\n3":   "!",
	"[[[[[[1]]]]":  "!same brackets",
}

func TestLists(t *testing.T) {
	for text, want := range lists {
		got, err := rowsOf(List{Source: Source{Role: "the list", Text: text, File: "f"}})
		if says, isRefused := strings.CutPrefix(want, "!"); isRefused != (err != nil) || isRefused && !strings.Contains(err.Error(), says) || !isRefused && got != want {
			t.Errorf("%q gives %q, %v; want %q", text, got, err, want)
		}
	}
}

// A list loses no digit outside its comments, name and wrappers.
func FuzzList(f *testing.F) {
	for text := range lists {
		f.Add(text, false)
		f.Add(text, true)
	}
	digits := func(text string) string {
		return strings.Map(func(c rune) rune {
			if '0' <= c && c <= '9' {
				return c
			}
			return -1
		}, text)
	}
	f.Fuzz(func(t *testing.T, text string, isMatrix bool) {
		l := List{Source: Source{Role: "the list", Text: text}, IsMatrix: isMatrix}
		got, err := rowsOf(l)
		if err != nil {
			if !strings.Contains(err.Error(), "; ") {
				t.Errorf("%q gets no cure: %v", text, err)
			}
			return
		}
		if lower := strings.ToLower(text); !strings.ContainsAny(text, "=<≡\\") && !strings.Contains(lower, ".array") && !strings.Contains(lower, ".matrix") && !strings.Contains(lower, ".vector") && digits(got) != digits(text) {
			t.Errorf("%q gives %q", text, got)
		}
	})
}

// A run of plain numbers takes a shorter way than other items, and must end in the same state.
func TestRunsOfPlainItems(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 3 4 -5 6 7":      "1:1:1 1:2:2 1:3:3 1:4:4 1:5:-5 1:6:6 1:7:7 ",
		"1 2 3 4 - 5":         "1:1:1 1:2:2 1:3:3 1:4:4 - 5 ",
		"[1, 2,3, 4^2, 5,6]":  "1:1:1 1:2:2 1:3:3 1:4:4^2 1:5:5 1:6:6 ",
		"[[1,2,3],\n[4,5,6]]": "1:1:1 1:2:2 1:3:3 2:1:4 2:2:5 2:3:6 ",
		"1,2,3,000":           "refused",
		"1,2,3,4 5":           "refused",
		"1 2 3 4,5":           "refused",
		"1,2,3,,4":            "refused",
	} {
		got := ""
		err := List{Source: Source{Text: text}}.Each(func(item Item) error {
			got += fmt.Sprintf("%d:%d:%s ", item.Line, item.Column, item.Text)
			return nil
		})
		if err != nil {
			got = "refused"
		}
		if got != want {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
}
