package console

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// spreadsheetError matches what follows the # of #REF! or #N/A, which stand for a lost entry and
// must not pass for comments.
var spreadsheetError = regexp.MustCompile(`^(N/A|[A-Z/0]+[!?])`)

// TextArgument returns an argument that is not a number: arg itself, or the text of @FILE, or
// of standard input for "-". It blanks a file's comments, and the quotes and empty rows that
// spreadsheets add, so that all else keeps its line and column.
func (con *Console) TextArgument(role, arg string, limitMiB int) (string, error) {
	name, isFile := strings.CutPrefix(arg, "@")
	if !isFile && arg != notation.Stdin {
		return arg, nil
	}
	if name != notation.Stdin {
		role = fmt.Sprintf("the file %q", name)
	}
	var raw spool
	err := con.CopyFile(&raw, role, name, int64(limitMiB)<<20+1)
	if err == nil && raw.size > limitMiB<<20 {
		return "", fmt.Errorf("%s passes the limit of %d MiB; give a shorter file", role, limitMiB)
	}
	var decoded, text strings.Builder
	if err == nil {
		decoded.Grow(raw.size)
		_, err = io.Copy(&decoded, notation.NewText(io.MultiReader(raw.blocks...)))
	}
	if errors.Is(err, errBinary) || errors.Is(err, notation.ErrEncoding) {
		return "", fmt.Errorf("%s is not text; save it as UTF-8 or UTF-16", role)
	} else if err != nil {
		return "", err
	}
	text.Grow(decoded.Len() + 1)
	const byteOrderMark, dosEndOfFile = "\ufeff", "\x1a"
	for line := range strings.Lines(strings.TrimSuffix(decoded.String(), dosEndOfFile)) {
		line = strings.TrimSuffix(strings.TrimPrefix(line, byteOrderMark), "\n")
		if before, comment, ok := strings.Cut(line, "#"); ok && !spreadsheetError.MatchString(comment) {
			line = before
		}
		if line = strings.ReplaceAll(line, `"`, " "); strings.Trim(line, ",; \t") != "" {
			text.WriteString(line)
		}
		text.WriteByte('\n')
	}
	return text.String(), nil
}

var errBinary = errors.New("not text")

// A spool holds a file in the blocks that it came in. One buffer that grows would take several times
// the limit before an endless file could be refused.
type spool struct {
	blocks []io.Reader
	size   int
}

// Write returns errBinary if the file starts with characters that text does not hold.
func (s *spool) Write(p []byte) (int, error) {
	if s.size == 0 && len(p) > 1 { // one byte could be half of a character
		var head strings.Builder
		_, _ = io.Copy(&head, notation.NewText(bytes.NewReader(p))) // as far as it can be decoded
		if strings.ContainsFunc(head.String(), func(c rune) bool { return c < '\x1a' && !unicode.IsSpace(c) }) {
			return 0, errBinary
		}
	}
	s.blocks, s.size = append(s.blocks, bytes.NewReader(bytes.Clone(p))), s.size+len(p)
	return len(p), nil
}
