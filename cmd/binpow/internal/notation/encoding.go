package notation

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

var errNotText = errors.New("notation: not text")

// A decoder reads the characters of a file as editors and shells save them: in UTF-8 or UTF-16,
// with or without a byte-order mark, or in Windows-1252, and with any kind of line end.
type decoder struct {
	r     *bufio.Reader
	order binary.ByteOrder // of UTF-16, or nil for the other encodings
	err   error            // met while looking at the first bytes, and due once they are used up

	started bool // a character has been read, so a byte-order mark is no longer expected
	afterCR bool // the last character was a carriage return
}

func newDecoder(r io.Reader) *decoder {
	d := &decoder{r: bufio.NewReader(r)}
	head, err := d.r.Peek(2)
	// With no mark, UTF-16 shows by the zero half of its first character, which is nearly always ASCII.
	switch {
	case err != nil:
		d.err = err
	case string(head) == "\xff\xfe", head[0] != 0 && head[1] == 0:
		d.order = binary.LittleEndian
	case string(head) == "\xfe\xff", head[0] == 0 && head[1] != 0:
		d.order = binary.BigEndian
	}
	return d
}

// next returns the next character, with every line end as '\n'. It returns errNotText for a
// control character, and io.EOF at the end.
func (d *decoder) next() (rune, error) {
	const (
		byteOrderMark = '\ufeff'
		dosEndOfFile  = '\x1a'
	)
	for {
		c, err := d.decode()
		first, afterCR := !d.started, d.afterCR
		d.started, d.afterCR = true, c == '\r'
		switch {
		case err != nil:
			return 0, err
		case c == byteOrderMark && first, c == '\n' && afterCR:
			continue
		case c == '\r':
			return '\n', nil
		case c == dosEndOfFile:
			if _, err := d.decode(); errors.Is(err, io.EOF) {
				return 0, err
			}
			return 0, errNotText
		case c < ' ' && !unicode.IsSpace(c):
			return 0, errNotText
		}
		return c, nil
	}
}

// asciiRun returns the characters that next would return unchanged and without waiting for input,
// which in most files is a whole buffer of them. The result is valid until d is used again.
func (d *decoder) asciiRun() []byte {
	if d.order != nil || d.afterCR {
		return nil
	}
	run, _ := d.r.Peek(d.r.Buffered()) // within the buffer, Peek and Discard cannot fail
	n := 0
	for n < len(run) && (' ' <= run[n] && run[n] < utf8.RuneSelf || run[n] == '\n') {
		n++
	}
	_, _ = d.r.Discard(n)
	return run[:n]
}

func (d *decoder) decode() (rune, error) {
	if d.err != nil && d.r.Buffered() == 0 {
		return 0, d.err
	}
	if d.order != nil {
		return d.decodeUTF16()
	}
	c, size, err := d.r.ReadRune()
	if c != utf8.RuneError || size != 1 {
		return c, err
	}
	// A byte that is not UTF-8 is taken for Windows-1252. Of the characters that a number can
	// hold, that differs from Latin-1 only in the en dash.
	if err := d.r.UnreadRune(); err != nil {
		return 0, err
	}
	b, err := d.r.ReadByte()
	if b == 0x96 {
		return '\u2013', err
	}
	return rune(b), err
}

func (d *decoder) decodeUTF16() (rune, error) {
	c, err := d.codeUnit()
	if err != nil || !utf16.IsSurrogate(c) {
		return c, err
	}
	low, err := d.codeUnit()
	if c = utf16.DecodeRune(c, low); err == nil && c == utf8.RuneError || errors.Is(err, io.EOF) {
		return 0, errNotText
	}
	return c, err
}

func (d *decoder) codeUnit() (rune, error) {
	unit, err := d.r.Peek(2)
	switch {
	case len(unit) == 1 && errors.Is(err, io.EOF):
		return 0, errNotText
	case err != nil:
		return 0, err
	}
	c := rune(d.order.Uint16(unit))
	_, err = d.r.Discard(2)
	return c, err
}
