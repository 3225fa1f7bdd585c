package main

import (
	"fmt"
	"strings"
	"unicode"
)

// A page is a document in the man macros of roff.
type page struct {
	strings.Builder
	afterHeading bool // a heading starts a paragraph by itself
}

// macro calls a macro, whose arguments must already be escaped.
func (p *page) macro(name string, args ...string) {
	p.WriteString("." + name)
	for _, arg := range args {
		if strings.Contains(arg, " ") {
			arg = `"` + arg + `"`
		}
		p.WriteString(" " + arg)
	}
	p.WriteString("\n")
	p.afterHeading = name == "SH" || name == "SS"
}

// text writes lines to be filled. The \& keeps a leading dot from starting a macro.
func (p *page) text(text string) {
	for line := range strings.Lines(text) {
		if line[0] == '.' {
			p.WriteString(`\&`)
		}
		p.WriteString(escape(strings.TrimRight(line, " \n")) + "\n")
	}
	p.afterHeading = false
}

func (p *page) verbatim(text string) {
	p.macro("nf")
	p.text(text)
	p.macro("fi")
}

// prose writes paragraphs. One with an indented line is a table, and keeps its layout.
func (p *page) prose(text string) {
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		if !p.afterHeading {
			p.macro("PP")
		}
		if strings.Contains("\n"+paragraph, "\n ") {
			p.verbatim(paragraph)
		} else {
			p.text(paragraph)
		}
	}
}

// item writes an entry of a list, with its tag in bold.
func (p *page) item(tag, text string) {
	p.macro("TP")
	p.macro("B", escape(tag))
	p.text(text)
}

// glyphs names the characters that roff would obey, or would typeset as something that a shell
// does not take when it is pasted.
var glyphs = map[rune]string{
	'\\': `\e`, '-': `\-`, '\'': `\(aq`, '"': `\(dq`, '`': `\(ga`, '^': `\(ha`, '~': `\(ti`,
}

func escape(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch glyph, ok := glyphs[r]; {
		case ok:
			b.WriteString(glyph)
		case r > unicode.MaxASCII:
			fmt.Fprintf(&b, `\[u%04X]`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
