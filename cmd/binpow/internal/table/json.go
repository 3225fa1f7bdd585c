package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// A row of JSON is an object, or an array of values. Rows stand alone, or in a list: an array of
// rows. They are scanned here and not by package json, which knows no lines, stops for good at a
// bad one, and would hold a list in memory or take several times longer over it than the powers do.

var (
	errSyntax   = errors.New("the JSON is not valid")
	errCutShort = errors.New("the JSON breaks off, so rows may be missing; complete it, or save the whole file again")
)

// atJSON reports whether JSON comes next on this line. A title such as [draft] is not JSON.
func (r *Reader) atJSON() bool {
	i := r.blanksEnd(0)
	if !r.has(i) || r.rest[i] != '[' {
		return r.has(i) && r.rest[i] == '{'
	}
	if i = r.blanksEnd(i + 1); r.isText || !r.has(i) {
		return true
	}
	first, _ := utf8.DecodeRuneInString(r.rest[i:])
	return !unicode.IsLetter(first)
}

// readJSON reads a row into r.row, or else passes one mark of a list.
func (r *Reader) readJSON() error {
	s := jsonScanner{Reader: r, wraps: r.inList}
	err := s.item()
	switch {
	case err == nil:
		return nil
	case s.wraps || !errors.Is(err, errSyntax) && !errors.Is(err, errCutShort):
		return err
	}
	// In JSON Lines the next row starts on the next line, whatever is wrong with this one.
	if errors.Is(err, errCutShort) {
		err = s.here().Wrap(fmt.Errorf("%w: the line ends inside a row; complete the row on that line", errSyntax))
	}
	r.row.Err = err
	line, err := r.lineThrough(0)
	if err != nil && !r.ended() {
		return err
	}
	r.skipLine(line)
	return nil
}

// A jsonScanner reads one item for a Reader.
type jsonScanner struct {
	*Reader
	wraps bool // the item may run over lines: it is in a list, or its first bracket ends a line
}

func (s *jsonScanner) here() Cell { return Cell{Line: s.line, Column: s.column} }

// peek passes blanks, and returns the next byte. It returns '\n' at the end of the text, or of the
// line if the item must end there.
func (s *jsonScanner) peek() byte {
	for {
		if s.rest == "" || !isInk(s.rest[0]) {
			s.skip(s.blanksEnd(0))
		}
		if !s.has(0) {
			return '\n'
		}
		c := s.rest[0]
		if !s.wraps || c != '\n' && c != '#' && c != '/' {
			return c
		}
		line, err := s.lineThrough(0)
		if err != nil || line != "" && !isComment(line) {
			return c
		}
		s.skipLine(line)
	}
}

// unexpected refuses what comes next.
func (s *jsonScanner) unexpected(want string) error {
	switch {
	case s.err != nil && !s.ended():
		return s.err
	case s.rest == "" || s.rest[0] == '\n':
		return s.here().Wrap(errCutShort)
	}
	c, _ := utf8.DecodeRuneInString(s.rest)
	return s.here().Wrap(fmt.Errorf("%w at %s; write %s there", errSyntax, notation.Quote(string(c)), want))
}

func (s *jsonScanner) item() error {
	c := s.peek()
	s.row.Line = s.line
	switch {
	case s.inList && (c == ',' || c == ']'):
		s.skip(1)
		s.inList = c == ','
		return nil
	case c != '{' && c != '[':
		return s.unexpected("a row, as an object or an array,")
	}
	s.skip(1)
	if s.peek() == '\n' && s.has(0) {
		s.wraps = true
	}
	if c == '{' {
		return s.members('}')
	}
	if next := s.peek(); !s.inList && (next == '{' || next == '[' || next == ']') {
		s.inList = true
		return nil
	}
	if err := s.members(']'); err != nil || len(s.row.Cells) > 0 {
		return err
	}
	s.add(s.here()) // an empty array is a row that lacks its numbers, and keeps its place
	return nil
}

// members reads the cells of an object or an array, and the bracket that closes it.
func (s *jsonScanner) members(closer byte) error {
	s.row.isObject = closer == '}'
	for s.peek() != closer {
		var key string
		if s.row.isObject {
			var err error
			if key, err = s.key(); err != nil {
				return err
			}
		}
		cell, err := s.value()
		if err != nil {
			return err
		}
		if s.add(cell) && s.row.isObject {
			s.row.keys = append(s.row.keys, key)
		}
		if c := s.peek(); c == ',' {
			s.skip(1)
		} else if c != closer {
			return s.unexpected("a comma or " + string(closer))
		}
	}
	s.skip(1)
	return nil
}

func (s *jsonScanner) key() (string, error) {
	if s.peek() != '"' {
		return "", s.unexpected("a name in double quotes")
	}
	name, err := s.value()
	if err != nil {
		return "", err
	}
	if s.peek() != ':' {
		return "", s.unexpected("a colon")
	}
	s.skip(1)
	return name.Text, nil
}

// value reads a value. All but a string keep their text, so that a number keeps every digit.
func (s *jsonScanner) value() (Cell, error) {
	first := s.peek()
	cell := s.here()
	n, complete := s.valueLen(first)
	if cell.Text = s.skip(n); n == 0 || !complete {
		return cell, s.unexpected("a value")
	}
	if first == '"' {
		if !strings.Contains(cell.Text, `\`) {
			cell.Text = cell.Text[1 : n-1]
		} else if text := new(string); json.Unmarshal([]byte(cell.Text), text) == nil {
			cell.Text = *text
		}
	}
	cell.Text = trim(cell.Text)
	return cell, nil
}

// valueLen returns the length of the value that comes next. It only matches quotes and brackets,
// since a value is either ignored, or read later as a number.
func (s *jsonScanner) valueLen(first byte) (n int, complete bool) {
	if first != '"' && first != '{' && first != '[' {
		n = digitsLen(s.rest)
		for s.has(n) && strings.IndexByte(",]}[{\" \t\n", s.rest[n]) < 0 {
			n++
		}
		return n, true
	}
	for depth, quoted, escaped := 0, false, false; s.has(n); n++ {
		switch c := s.rest[n]; {
		case c == '\n' && (quoted || !s.wraps):
			return n, false
		case escaped:
			escaped = false
		case c == '"':
			quoted = !quoted
		case quoted:
			escaped = c == '\\'
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
		if depth == 0 && !quoted {
			return n + 1, true
		}
	}
	return n, false
}
