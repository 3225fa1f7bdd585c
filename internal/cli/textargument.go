package cli

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/binpow/binpow/internal/notation"
)

// spreadsheetError matches what follows the # of #REF! or #N/A, which stand for a lost entry and
// must not pass for comments.
var spreadsheetError = regexp.MustCompile(`^(N/A|[A-Z/0]+[!?])`)

// textArgument returns an argument that is not a number: arg itself, or the text of @FILE, or
// of standard input for "-". It blanks a file's comments, and the quotes and empty rows that
// spreadsheets add, so that all else keeps its line and column.
func (in *input) textArgument(role, arg string, limitMiB int) (string, error) {
	name, isFile := strings.CutPrefix(arg, "@")
	if !isFile && arg != notation.Stdin {
		return arg, nil
	}
	if name != notation.Stdin {
		role = fmt.Sprintf("the file %q", name)
	}
	var raw strings.Builder
	if err := in.copyFile(&raw, role, name, int64(limitMiB)<<20+1); err != nil {
		return "", err
	}
	if raw.Len() > limitMiB<<20 {
		return "", fmt.Errorf("%s passes the limit of %d MiB; give a shorter file", role, limitMiB)
	}
	var decoded, text strings.Builder
	if _, err := io.Copy(&decoded, notation.NewText(strings.NewReader(raw.String()))); err != nil {
		return "", fmt.Errorf("%s is not text; save it as UTF-8 or UTF-16", role)
	}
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
