package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

var errStdinTaken = errors.New("an earlier argument has used standard input")

// An input opens the files that the command line names.
type input struct {
	stdin io.Reader // nil once it has been handed out
}

// open opens a file, or standard input for "-".
func (in *input) open(name string) (io.ReadCloser, error) {
	if name != notation.Stdin {
		return os.Open(name)
	}
	if in.stdin == nil {
		return nil, errStdinTaken
	}
	r := io.NopCloser(in.stdin)
	in.stdin = nil
	return r, nil
}

// parse reads a number from the command line, the one place where it may be @FILE or "-".
func (in *input) parse(role, arg string) (*notation.Expr, error) {
	return notation.Parser{Open: in.open}.Parse(role, arg)
}

// An output is standard output. It keeps its first error, so that a failed write fails the run
// even where the writer, such as cobra's help, does not pass it on.
type output struct {
	w   io.Writer
	err error
}

func (o *output) Write(p []byte) (int, error) {
	if o.err != nil {
		return 0, o.err
	}
	n, err := o.w.Write(p)
	if err != nil {
		var pathErr *fs.PathError
		if errors.As(err, &pathErr) {
			err = pathErr.Err
		}
		o.err = fmt.Errorf("cannot write to standard output (%w); make room, or send it elsewhere", err)
	}
	return n, o.err
}
