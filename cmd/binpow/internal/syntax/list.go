package syntax

import (
	"regexp"
	"strings"
)

// A List is text that holds rows of items:
//
//	list  = [ name "=" ] { item | open list close | "," | "&" | ";" | "\\" | line end }
//	item  = remainder | '"' text '"'
//	open  = "[" | "{" | "(" | "c(" | "array(" | "\begin{pmatrix}" | ...
//
// Commas or blanks part the items, so a comma never groups digits. A closing bracket
// ends a row, and so does a line end unless the row has brackets of its own within others.
type List struct {
	Source
	// IsMatrix makes a semicolon end a row. Otherwise it only parts two items.
	IsMatrix bool
	// Dashes makes a minus sign between blanks an item, and no operator.
	Dashes bool
}

// An Item is the text of one entry of a [List]. It has the shape of an expression, but may be a word such as inf.
type Item struct {
	Text         string
	Line, Column int // from 1, where Column counts the items of its row
	InBrackets   bool
}

var (
	// listOpener matches what opens a list and no expression. Its groups are a wrapper of brackets, and an environment of LaTeX.
	listOpener = regexp.MustCompile(`^(?:\[|(?:c|rbind)\(|((?:\w+\.)?(?i:array|matrix|vector)\()|\\begin\{(\w*matrix|array)\}(?:\{[lcr| ]+\})?)`)
	listStart  = regexp.MustCompile(`^(?:\$|\\[(\[]|\\left|(?:Out\[\d+\]|%?[\w']+)\s*(?::?=|<-)|\s)*(?:[{(]|` + listOpener.String()[1:] + `)`)
	dataType   = regexp.MustCompile(`^dtype=[\w.]+`)
)

// OpensList reports whether text starts as a list in brackets does.
func OpensList(text string) bool { return listStart.MatchString(text) }

// A listParser is a place in a [List].
type listParser struct {
	*parser
	flat bool
	use  func(Item) error

	open  []openBracket
	level int // len(open) at each item, or -1 before the first

	line, lineAt int  // the line of the byte at lineAt
	column       int  // of the last item, or 0 at the start of a row
	marks        int  // commas and the like since then; one is counted at the start of a line or of brackets
	used         mark // in the row so far
}

type openBracket struct {
	at     Span
	closer string
	depth  int // of rows within it: 2 or more if they may run over lines
}

// A mark is a way to part two items. Where two ways meet, one may be inside a number or an expression.
type mark uint8

const (
	blank mark = 1 << iota
	comma
	tab
	semicolon
)

// Each calls use for each item in order, until that fails.
func (l List) Each(use func(Item) error) error {
	if l.Text != "" && digitsLen(l.Text) == len(l.Text) { // as nearly every line of a long file is
		return use(Item{l.Text, l.LinesBefore + 1, 1, false})
	}
	src := l.Source
	p := listParser{parser: newParser(&src, Parser{}), flat: !l.IsMatrix, use: use, level: -1, line: l.LinesBefore + 1, marks: 1}
	p.inList, p.inCall, p.dashes = true, true, l.Dashes
	closer := p.acceptMathMode()
	// The label of a_1 = 3 says more than a name does.
	if before := p.scanner; p.acceptLabel() && !OpensList(p.rest()) && strings.ContainsAny(p.since(before.pos).Text(), decimalDigits) {
		p.scanner = before
	}
	for p.rest() != "" && (closer == "" || !p.accept(closer)) {
		if err := p.step(); err != nil {
			return err
		}
	}
	if n := len(p.open); n > 0 {
		return neverClosed(p.open[n-1].at, p.open[n-1].closer)
	} else if p.rest() != "" {
		return p.unexpected()
	}
	return nil
}

func (p *listParser) endRow() { p.column, p.marks, p.used = 0, 1, 0 }

// step reads one item, bracket or mark.
func (p *listParser) step() error {
	var inner openBracket
	if len(p.open) > 0 {
		inner = p.open[len(p.open)-1]
	}
	if inner.depth < 2 && strings.Contains(p.gap(), "\n") {
		p.endRow()
	}
	start, rest, gap := p.pos, p.rest(), p.gap()
	switch n := plainLen(rest); {
	case n > 0:
		p.advance(n)
		if err := p.item(p.since(start), gap); err != nil {
			return err
		}
		return p.plainItems()
	case p.accept(",") || p.accept("&"):
		p.marks, p.used = p.marks+1, p.used|comma
	case p.flat && p.accept(";"):
		p.marks, p.used = p.marks+1, p.used|semicolon
	case p.accept(";") || p.accept(`\\`):
		p.endRow()
	case inner.closer != "" && p.accept(inner.closer):
		p.open = p.open[:len(p.open)-1]
		p.endRow()
	case rest[0] == ']' || rest[0] == ')' || rest[0] == '}':
		return p.unexpected()
	case rest[0] == '"' || rest[0] == '\'' && strings.Contains(rest[1:], "'"):
		text, _, closed := strings.Cut(rest[1:], rest[:1])
		if !closed {
			return neverClosed(p.token(), rest[:1])
		}
		p.advance(len(text) + 2)
		return p.item(Span{p.src, start + 1, p.end - 1}, gap)
	case rest[0] == 'd' && len(p.open) == 1 && dataType.MatchString(rest):
		p.advance(len(dataType.FindString(rest)))
	case p.dashes && rest[0] == '-' && (len(rest) == 1 || strings.ContainsAny(rest[1:2], " \t\n,;)]}")):
		p.advance(1)
		return p.item(p.since(start), gap)
	default:
		return p.itemOrBracket(inner.depth, gap)
	}
	return nil
}

// plainLen returns the length of the digits that text starts with, if what follows shows that they are a whole item.
// Nearly every item of a long list is so.
func plainLen(text string) int {
	n := digitsLen(text)
	if n == len(text) || text[n] == ',' || text[n] == ']' || n+1 < len(text) && text[n] == ' ' && isDigit(text[n+1]) {
		return n
	}
	return 0
}

// plainItems goes on from an item while those after it are plain, and are parted just as the row has been so far. Those leave no doubt.
func (p *listParser) plainItems() error {
	text, end := p.src.Text, p.end
	for end+1 < len(text) && (p.used == blank && text[end] == ' ' || p.used == comma && text[end] == ',') {
		start := end + 1
		if p.used == comma && text[start] == ' ' {
			start++
		}
		n := plainLen(text[start:])
		if n == 0 || n == 3 && text[start] == '0' {
			break
		}
		end = start + n
		p.column++
		if err := p.use(Item{text[start:end], p.line, p.column, p.level > 0}); err != nil {
			return err
		}
	}
	if end > p.end {
		p.pos = end
		p.advance(0)
	}
	return nil
}

// itemOrBracket reads an expression, or opens a list. Round or curly brackets hold a list if they hold no expression.
func (p *listParser) itemOrBracket(depth int, gap string) error {
	before, rest := p.scanner, p.rest()
	opener, closer := rest[:1], map[byte]string{'(': ")", '{': "}"}[rest[0]]
	var match []string
	if !isDigit(rest[0]) && rest[0] != '-' {
		match = listOpener.FindStringSubmatch(rest[:min(len(rest), 200)])
	}
	switch {
	case match == nil:
		p.terms = 0
		if _, err := p.remainder(); err == nil {
			return p.item(p.since(before.pos), gap)
		} else if p.scanner = before; closer == "" || len(p.open) > 2 {
			return err
		}
	case strings.EqualFold(match[2], "vmatrix"):
		return p.src.Whole().Errorf(ErrAmbiguous, "has the bars of a determinant or a norm; write pmatrix for the matrix itself")
	case match[2] != "":
		opener, closer, depth = match[0], `\end{`+match[2]+"}", 2
	case match[1] != "":
		opener, closer, depth = match[0], ")", -1
	default:
		opener, closer = match[0], map[bool]string{true: "]", false: ")"}[match[0] == "["]
	}
	if p.advance(len(opener)); len(p.open) > 3 || p.column > 0 {
		return p.misshapen(p.since(before.pos))
	}
	p.open = append(p.open, openBracket{p.since(before.pos), closer, depth + 1})
	p.endRow()
	return nil
}

func (p *listParser) misshapen(at Span) error {
	return at.Errorf(ErrSyntax, "is not in the same brackets as the other entries; write a list as [1, 2] and a matrix as [[1, 2], [3, 4]]")
}

// item passes on the item at the given place, unless what stands before it leaves a doubt.
func (p *listParser) item(at Span, gap string) error {
	text := at.Text()
	if p.level < 0 {
		p.level = len(p.open)
	}
	if p.marks == 0 && gap == "\t" {
		p.used |= tab
	} else if p.marks == 0 {
		p.used |= blank
	}
	switch {
	case p.level != len(p.open) || p.level > 0 && p.open[p.level-1].depth == 0:
		return p.misshapen(at)
	case p.marks > 1, p.marks == 0 && strings.Contains(gap, "\t\t"):
		return at.Errorf(ErrSyntax, "comes after a missing entry; write that, or remove its comma or tab")
	case p.marks == 0 && gap == "":
		return noOperator(at)
	case p.column > 0 && len(text) == 3 && text[0] == '0' && consistsOf(text, decimalDigits):
		return at.Errorf(ErrAmbiguous, "looks like a group of digits; a list takes no grouping commas, so write 1000 or 1_000")
	case p.used&(p.used-1) != 0 && (p.used != blank|tab || gap == " " && len(text) == 3):
		return p.src.Whole().Errorf(ErrAmbiguous, "has commas or spaces that could part entries or stand inside numbers; part all entries in one way, and write numbers as 1500, 1.5 or 2^3 - 1")
	}
	p.line, p.lineAt = p.line+strings.Count(p.src.Text[p.lineAt:at.from], "\n"), at.from
	p.column, p.marks = p.column+1, 0
	return p.use(Item{strings.TrimSpace(text), p.line, p.column, p.level > 0})
}

// atNextItem reports whether, in a list, a sign that comes next starts another item: 1 -2 is two, and 1 - 2 is one.
func (p *parser) atNextItem() bool {
	if !p.inList || p.brackets > 0 || p.gap() == "" {
		return false
	}
	ahead := p.scanner
	return ahead.acceptSign() != 0 && (ahead.gap() == "" || p.dashes || strings.Contains(p.gap(), "\n"))
}
