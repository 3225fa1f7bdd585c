package explain

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// preamble uses only the packages and fonts that every LaTeX has.
const preamble = `\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\tabcolsep}{5pt}
\setlength{\extrarowheight}{2pt}
\setlength{\LTleft}{0pt}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1}}
\newcolumntype{R}[1]{>{\raggedleft\arraybackslash}p{#1}}
\newcommand{\strike}[1]{\leavevmode{\sbox0{#1}\rlap{\rule[.55ex]{\wd0}{.5pt}}\usebox0}}
\newcommand{\brk}{\penalty500 } % a number is broken only where it cannot fit
\begin{document}
\raggedright`

// WriteLaTeX writes the working as a complete document, which one run of pdflatex sets.
func (t *Trace) WriteLaTeX(w io.Writer) error {
	d := layOut(t)
	parts := []string{preamble, `{\Large ` + latex(d.Title) + `\par}`}
	for _, b := range d.Blocks {
		switch {
		case b.Heading != "":
			parts = append(parts, `\subsection*{`+latex(b.Heading)+`}`)
		case b.Paragraph != "":
			parts = append(parts, latex(b.Paragraph))
		case b.Display != "":
			parts = append(parts, "\\begin{quote}\\raggedright\n"+latex(b.Display)+"\n\\end{quote}")
		default:
			parts = append(parts, latexTable(b.Table))
		}
	}
	return writeParts(w, append(parts, `\end{document}`))
}

// unbreakable is the most characters that are raised or struck out in one piece.
const unbreakable = 24

var (
	latexEscaper = strings.NewReplacer(
		"·", `$\cdot$`, "≡", `$\equiv$`, "…", `\ldots\brk{}`, "−", `$-$`, "*", `$*$`,
		"%", `\%`, "^", `\^{}`, "[", `{[}`, "--", `-{}-`)
	minusSign  = regexp.MustCompile(`(^|[\s(])-([\s\d])`)
	longNumber = regexp.MustCompile(`\d{14,}`)
	someDigits = regexp.MustCompile(`\d{1,10}`)
)

func latex(text string) string {
	// TeX reads a line at a time, into a buffer that a long formula would fill.
	return typeset(wrap(text, ""), latexPlain, func(exp string) string {
		if utf8.RuneCountInString(exp) > unbreakable { // a superscript cannot be broken
			return latexPlain("^" + exp)
		}
		return `\textsuperscript{` + latexPlain(exp) + `}`
	})
}

func latexPlain(text string) string {
	text = latexEscaper.Replace(minusSign.ReplaceAllString(text, "${1}−${2}"))
	return longNumber.ReplaceAllStringFunc(text, func(digits string) string {
		return someDigits.ReplaceAllString(digits, "$0\\brk\n") + "{}"
	})
}

func latexCell(r row, i int) string {
	cell := r.Cells[i]
	switch {
	case i >= r.Struck:
		return latex(cell)
	case utf8.RuneCountInString(cell) <= unbreakable:
		return `\strike{` + latex(cell) + `}`
	}
	return someDigits.ReplaceAllString(latexEscaper.Replace(cell), "\\strike{$0}\\brk\n") + "{}"
}

func latexTable(t *table) string {
	const pageOfDigits = 500 // in a narrow column; a row cannot be broken between pages
	widths := t.widths()
	if slices.Max(widths) > pageOfDigits {
		return latexRecords(t)
	}
	var spec strings.Builder
	var titles []string
	for i, width := range columnPoints(widths) {
		kind := 'L'
		if t.Columns[i].Numeric {
			kind = 'R'
		}
		fmt.Fprintf(&spec, "%c{%dpt}", kind, width)
		titles = append(titles, `\textit{`+latex(t.Columns[i].Title)+`}`)
	}
	lines := []string{
		`{\small\begin{longtable}{` + spec.String() + `}`,
		`\hline ` + strings.Join(titles, " & ") + ` \\ \hline\endhead`,
		`\hline\endfoot`,
	}
	for _, r := range t.Rows {
		var cells []string
		if r.Gap != "" {
			cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{c}{\textit{%s}}`, len(t.Columns), r.Gap))
		}
		for i := range r.Cells {
			cells = append(cells, latexCell(r, i))
		}
		lines = append(lines, strings.Join(cells, " & ")+` \\`)
	}
	return strings.Join(append(lines, `\end{longtable}}`), "\n")
}

// columnPoints turns widths in characters into widths that fit the page, by
// narrowing the widest. Fixed widths spare longtable a second run.
func columnPoints(characters []int) []int {
	const page, character, between = 483, 5, 10
	points, excess := make([]int, len(characters)), -page
	for i, n := range characters {
		points[i] = n*character + 2
		excess += points[i] + between
	}
	for ; excess > 0; excess-- {
		points[slices.Index(points, slices.Max(points))]--
	}
	return points
}

// latexRecords sets a table of very long numbers as a paragraph for each row.
func latexRecords(t *table) string {
	var records []string
	for _, r := range t.Rows {
		var fields []string
		if r.Gap != "" {
			fields = append(fields, `\textit{`+r.Gap+`}`)
		}
		for i, cell := range r.Cells {
			if cell != "" {
				fields = append(fields, `\textit{`+latex(t.Columns[i].Title)+`:} `+latexCell(r, i))
			}
		}
		records = append(records, strings.Join(fields, "\\newline\n"))
	}
	return strings.Join(records, "\n\n")
}
