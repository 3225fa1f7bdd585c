package notation

import (
	"bufio"
	"errors"
	"io"
	"unicode/utf8"
)

// ErrEncoding reports bytes that began as UTF-16 and did not go on so.
var ErrEncoding = errors.New("notation: the text is not valid UTF-16")

// A Text is a file in any of the encodings that @FILE takes, read as UTF-8 with every line end as
// '\n'. It passes on all other characters, a byte-order mark included.
type Text struct {
	r *bufio.Reader
	d *decoder // made by the first read, since that waits for input
}

// NewText returns the text of r.
func NewText(r io.Reader) *Text { return &Text{r: bufio.NewReaderSize(r, 64<<10)} }

// UnitSize returns how many bytes of the file an ASCII character takes.
func (t *Text) UnitSize() int {
	if t.d != nil && t.d.order != nil {
		return 2
	}
	return 1
}

// Read waits for input only while it has nothing to return. p must have room for any character.
func (t *Text) Read(p []byte) (int, error) {
	if len(p) < utf8.UTFMax {
		return 0, io.ErrShortBuffer
	}
	if t.d == nil {
		t.d = newDecoder(t.r)
	}
	d, n := t.d, 0
	for n == 0 || min(len(p)-n, d.r.Buffered()) >= utf8.UTFMax {
		c, err := d.decode()
		if errors.Is(err, errNotText) {
			return n, ErrEncoding
		} else if err != nil {
			return n, err
		}
		afterCR := d.afterCR
		if d.afterCR = c == '\r'; d.afterCR {
			n += copy(p[n:], "\n")
			continue
		}
		if c != '\n' || !afterCR {
			n += utf8.EncodeRune(p[n:], c)
		}
		if d.order == nil {
			n += t.copyASCII(p[n:])
		}
	}
	return n, nil
}

// copyASCII moves into p the buffered bytes that need no decoding, and returns their number.
func (t *Text) copyASCII(p []byte) int {
	run, _ := t.r.Peek(min(len(p), t.r.Buffered())) // within the buffer, Peek and Discard cannot fail
	for i, c := range run {
		if c >= utf8.RuneSelf || c == '\r' {
			run = run[:i]
			break
		}
	}
	_, _ = t.r.Discard(len(run))
	return copy(p, run)
}
