package notation

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The kinds of error, for errors.Is. Evaluation may also fail with modexp.ErrZeroModulus,
// modexp.ErrNoInverse or the error of its context.
var (
	ErrSyntax         = errors.New("notation: not a number")
	ErrAmbiguous      = errors.New("notation: the text could be misread")
	ErrNotInteger     = errors.New("notation: not a whole number")
	ErrDivisionByZero = errors.New("notation: division by zero")
	ErrLimit          = errors.New("notation: a limit is passed")
	ErrFile           = errors.New("notation: the file cannot be read")
)

// A source is a text and what is known of where it came from.
type source struct {
	role string // what the text stands for: "the exponent"
	file string // the file that held it, or "" if it was given directly
	text string
}

// A span is the bytes [from, to) of a source.
type span struct {
	src      *source
	from, to int
}

func (src *source) whole() span { return span{src, 0, len(src.text)} }

func (s span) text() string { return s.src.text[s.from:s.to] }

// subject names the span's value and place, as the subject of a sentence.
func (s span) subject() string {
	src, before := s.src, s.src.text[:s.from]
	column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	switch {
	case src.file != "" && s.from == s.to:
		return fmt.Sprintf("%s in %s", src.role, describeFile(src.file))
	case src.file != "":
		return fmt.Sprintf("%s at line %d, column %d of %s (%s)",
			Quote(s.text()), 1+strings.Count(before, "\n"), column, describeFile(src.file), src.role)
	case s.from == s.to || s.text() == strings.TrimSpace(src.text):
		return fmt.Sprintf("%s %s", src.role, Quote(src.text))
	}
	return fmt.Sprintf("%s at column %d of %s %s",
		Quote(s.text()), 1+utf8.RuneCountInString(before), src.role, Quote(src.text))
}

func describeFile(name string) string {
	if name == Stdin {
		return "standard input"
	}
	return "the file " + strconv.Quote(abridge(name, 200))
}

// errorf returns an error of the given kind whose message is the span's subject followed by the
// formatted predicate, which reads "has this fault; do that".
func (s span) errorf(kind error, format string, args ...any) error {
	return &spanError{s, kind, fmt.Sprintf(format, args...)}
}

// A spanError finds its line and column only when printed, since that takes a pass over the text.
type spanError struct {
	at        span
	kind      error
	predicate string
}

func (e *spanError) Error() string { return e.at.subject() + " " + e.predicate }
func (e *spanError) Unwrap() error { return e.kind }

// valueWidth is the most bytes of one value that a message shows.
const valueWidth = 44

// Quote makes text fit for a message: quoted, on one line, and abridged if it is long.
func Quote(text string) string { return strconv.Quote(abridge(text, valueWidth)) }

// abridge cuts the middle out of a text of more than width bytes, between characters.
func abridge(text string, width int) string {
	if len(text) <= width {
		return text
	}
	keep := (width - len("...")) / 2
	head, tail := keep, len(text)-keep
	for head > 0 && !utf8.RuneStart(text[head]) {
		head--
	}
	for tail < len(text) && !utf8.RuneStart(text[tail]) {
		tail++
	}
	return text[:head] + "..." + text[tail:]
}
