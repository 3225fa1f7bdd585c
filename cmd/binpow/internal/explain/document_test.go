package explain

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestPresentations(t *testing.T) {
	for _, tt := range []struct {
		numbers, method string
		width           int
		multiply, shows string
	}{
		{"2 18 39", "rtl", 0, "", "~~18~~ ~~2~~ 1 · 2^18 ≡ 2^18 9 4 4 1 · 4^9 ≡ 2^18 ~~4~~ ~~16~~ 4 · 16^4 ≡ 2^18 ~~2~~ ~~22~~"},
		{"2 18 39", "rtl", 0, "", "4 · 16 ≡ 25"},
		{"3 23", "ltr", 0, "", "S SM SM SM That is square, square, multiply, square, multiply, square, multiply."},
		{"3 26", "ltr", 0, "", "1, 2, 3, 6, 12, 13, 26."},
		{"2 5", "halving", 0, "", "0 2^5 odd (2^2)^2 · 2 1 2^2 even (2^1)^2 2 2^1 2 Coming back"},
		{"2 5", "ladder", 0, "", "2 1 1 2 4 1 0 2 4 8 0 1 5 32 64"},
		{"7 1000 13", "fixed", 3, "", "[1] [111] [101] [000] 1000 = 1 · 2^9 + 7 · 2^6 + 5 · 2^3"},
		{"7 2087 13", "sliding", 3, "", "[1] 0 0 0 0 0 [1] 0 0 [111] 2087 = 1 · 2^11 + 1 · 2^5 + 7 · 2^0"},
		{"7 23 13", "naf", 0, "", "1 0 -1 0 0 -1 23 = 1 · 2^5 - 1 · 2^3 - 1 · 2^0"},
		{"7 23 13", "naf", 0, "", "1 7^1 7 -1 7^-1 2"},
		{"2 3", "repeated", 0, "", "1 multiply 2^2 2 · 2 4 2 multiply 2^3 4 · 2 8"},
		{"2^33 2 2^61-1", "", 0, "wide", "8589934592 · 8589934592 4 0 32"},
		{"6 2 97", "", 0, "peasant", "~~6~~ ~~6~~ 3 12 12 1 24 36 6 · 6 ≡ 36 (mod 97)"},
		{"2 10^512 1000003", "", 0, "", "abridged: it leaves out 2,256 of the 2,305 steps"},
	} {
		p := problem(t, tt.numbers, tt.method)
		p.Width, p.Multiply = tt.width, tt.multiply
		text := written(t, run(t, p, DefaultLimits()).WriteText)
		if !strings.Contains(strings.Join(strings.Fields(text), " "), tt.shows) {
			t.Errorf("%s by %s lacks %q:\n%s", tt.numbers, tt.method, tt.shows, text)
		}
	}
}

func TestEveryFormatOfEveryMethod(t *testing.T) {
	for _, m := range methods {
		for _, numbers := range []string{"7 100 13", "0 0", "5 1", "5 -1 1", "3 2", "-2 -23", "-3 10^10", "10^30 -777 2^127-1", "3 10^512 1000003"} {
			p := problem(t, numbers, m.Name)
			if p.Compare = true; m.Name == repeated && p.Exp.BitLen() > 20 {
				p.Exp.SetInt64(1000)
			}
			trace := run(t, p, DefaultLimits())
			t.Run(m.Name+" "+numbers, func(t *testing.T) {
				for format, check := range map[string]func(*testing.T, *Trace) string{
					"text": checkText, "Markdown": checkMarkdown, "LaTeX": checkLaTeX, "HTML": checkHTML,
				} {
					text := check(t, trace)
					ends := trace.Symbolic || longNumber.MatchString(trace.Result) || strings.Contains(text, strings.TrimPrefix(trace.Result, "-"))
					if !ends || strings.Contains(text, "%!") || strings.Contains(text, "left out") != (trace.Abridged.Steps > 0) {
						t.Errorf("in %s:\n%s", format, text)
					}
				}
				checkJSON(t, trace)
			})
		}
	}
}

func checkText(t *testing.T, trace *Trace) string {
	text := written(t, trace.WriteText)
	if strings.Contains(text, "\x1b") || strings.Contains(text, " \n") || strings.Contains(text, "\n\n\n") {
		t.Errorf("an escape, a trailing space or an empty block in\n%s", text)
	}
	return text
}

func checkMarkdown(t *testing.T, trace *Trace) string {
	text := written(t, trace.WriteMarkdown)
	for part := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		header, _, _ := strings.Cut(part, "\n")
		for line := range strings.Lines(part) {
			if strings.Count(line, "|") != strings.Count(header, "|") || strings.Contains(line, "^") {
				t.Errorf("a ragged row or an exponent that is not raised: %s", line)
			}
		}
	}
	return text
}

var notPlainTeX = regexp.MustCompile(`[^\n -~]|[^\\][%^_]`)

func checkLaTeX(t *testing.T, trace *Trace) string {
	text := written(t, trace.WriteLaTeX)
	count := func(s string) int { return strings.Count(text, s) }
	if bad := notPlainTeX.FindString(strings.TrimPrefix(text, preamble)); bad != "" || count("{") != count("}") || count(`\begin`) != count(`\end{`) || count("$")%2 != 0 {
		t.Errorf("unbalanced, or %q is not escaped, in\n%s", bad, text)
	}
	return text
}

func checkHTML(t *testing.T, trace *Trace) string {
	text := written(t, trace.WriteHTML)
	d := xml.NewDecoder(strings.NewReader(text))
	d.AutoClose = xml.HTMLAutoClose
	d.Strict = false
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return text
		} else if err != nil {
			t.Fatal(err)
		}
		fetches := func(a xml.Attr) bool { return a.Name.Local == "src" || a.Name.Local == "href" }
		if tag, ok := token.(xml.StartElement); ok && (tag.Name.Local == "script" || slices.ContainsFunc(tag.Attr, fetches)) {
			t.Errorf("the page is not self-contained: %v", tag)
		}
	}
}

func checkJSON(t *testing.T, trace *Trace) {
	var read Trace
	err := json.Unmarshal([]byte(written(t, trace.WriteJSON)), &read)
	if err != nil || read.Result != trace.Result || !slices.Equal(read.Steps, trace.Steps) || !slices.Equal(read.Comparison, trace.Comparison) {
		t.Errorf("JSON read back as %+v, %v", read, err)
	}
}

func TestMarkup(t *testing.T) {
	const text = "(-3)^-2 · x^(k+1) ≡ x * y % m"
	for got, want := range map[string]string{
		markdown(text):              `(-3)<sup>-2</sup> · x<sup>k+1</sup> ≡ x \* y % m`,
		latex(text):                 `($-$3)\textsuperscript{$-$2} $\cdot$ x\textsuperscript{k+1} $\equiv$ x $*$ y \% m`,
		string(htmlMath("<^(<b>)")): `&lt;<sup>&lt;b&gt;</sup>`,
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
