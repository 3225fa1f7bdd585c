package console

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/files"
	"github.com/binpow/binpow/cmd/binpow/internal/memory"
	"github.com/binpow/binpow/cmd/binpow/internal/syntax"
	"github.com/binpow/binpow/cmd/binpow/internal/table"
)

// The limits on a list. A line has room for the most numbers, of a word each.
const (
	maxListLen = 1<<22 + 1
	MaxLineMiB = 128
)

// ListOf returns the list in the value of a flag.
func ListOf(flag, value string) syntax.List {
	return syntax.List{Source: syntax.Source{Role: flag, Text: value}}
}

// A List is the numbers that an argument gives.
type List[T any] struct {
	Items []T
	First int64 // the index of the first, which is 0 unless a file gives indices
}

// ReadList reads a list from an argument, which is the text of l: from that itself, from @FILE, or from
// standard input for "-". If counts is set, a file may start with a count.
func ReadList[T any](con *Console, l syntax.List, counts bool, read func(table.Cell) (T, error)) (List[T], error) {
	name, isFile := strings.CutPrefix(l.Text, "@")
	if !isFile && l.Text != files.Stdin {
		return Collect(con.NewShape(l.Role, "", false), l.Each, read)
	}
	file, err := con.Open(name)
	if err != nil {
		return List[T]{}, CannotRead(name, err)
	}
	defer file.Close() //nolint:errcheck // It is only read.
	return Collect(con.NewShape(l.Role, name, counts), func(use func(syntax.Item) error) error {
		wasAlone := false
		note := func(item syntax.Item) error { wasAlone = item.Column == 1; return use(item) }
		return EachList(l.Role, name, file, func(line syntax.List) error {
			if line.Dashes = l.Dashes; wasAlone && strings.Contains(line.Text, ",") && grouped.MatchString(line.Text) {
				src := line.Source
				return src.Whole().Errorf(syntax.ErrAmbiguous, "could be one number or several; take the commas out, or put spaces in their place")
			}
			return line.Each(note)
		})
	}, read)
}

var grouped = regexp.MustCompile(`^\s*-?\d{1,3}(,\d{3})+\s*$`)

// Collect reads the items of a list that are data.
func Collect[T any](shape *Shape, each func(func(syntax.Item) error) error, read func(table.Cell) (T, error)) (list List[T], err error) {
	err = each(func(item syntax.Item) error {
		if isData, err := shape.Add(item); err != nil || !isData {
			return err
		} else if len(list.Items) == maxListLen {
			return fmt.Errorf("%s passes the limit of 2^22 numbers; give fewer", shape.role)
		}
		cell := table.Cell{Text: item.Text, Line: item.Line, Column: item.Column}
		if !shape.isFile {
			cell.Line, cell.Column = 0, len(list.Items)+1
		}
		x, err := read(cell)
		if err == nil {
			list.Items, err = memory.Append(list.Items, x, 0)
		}
		return err
	})
	if err = cmp.Or(err, shape.End()); err == nil && shape.rows == 0 {
		err = fmt.Errorf("%s is empty; give numbers with commas between them, or @FILE", shape.role)
	} else if err == nil && shape.isTable() {
		err = fmt.Errorf("%s could be a table, since its rows all have two or three numbers; give the numbers alone, on one line or one to a line", shape.role)
	}
	if err == nil && shape.IsBFile() {
		for i := range shape.indexed {
			list.Items[i] = list.Items[2*i+1]
		}
		list = List[T]{list.Items[:shape.indexed], shape.firstIndex}
	}
	return list, err
}

// EachList calls use for each line of a file but its comments, as soon as the line ends. If the first
// opens brackets, it goes on until they close, and so does any line after a backslash.
func EachList(role, name string, file io.Reader, use func(syntax.List) error) error {
	var text strings.Builder
	src, depth, isFirst := syntax.Source{Role: role, File: name}, 0, true
	flush := func() error {
		src.Text, depth, isFirst = text.String(), 0, false
		text.Reset()
		return use(syntax.List{Source: src})
	}
	err := EachLine(name, file, func(line string, number int) error {
		if strings.HasPrefix(strings.TrimLeft(line, " "), "[") && strings.Contains(line, "] ") && !strings.HasSuffix(line, "]") {
			line = indexOfR.ReplaceAllString(line, "")
		}
		if text.Len() == 0 && (line == "" || table.IsComment(line) || isFirst && strings.HasPrefix(line, "sep=")) {
			return nil
		} else if text.Len() == 0 {
			src.Text, src.LinesBefore = line, number-1
		}
		if text.Len() == 0 && (!isFirst || !syntax.OpensList(line)) && !strings.HasSuffix(line, `\`) {
			isFirst = false
			return use(syntax.List{Source: src})
		}
		if text.Len()+len(line) >= text.Cap() {
			if err := memory.Admit(float64(3*text.Len() + len(line))); err != nil {
				return err
			}
		}
		if text.WriteString(line); depth > 0 || isFirst && syntax.OpensList(line) {
			code, _, _ := strings.Cut(line, " #")
			for _, pair := range []string{"()", "[]", "{}"} {
				depth += strings.Count(code, pair[:1]) - strings.Count(code, pair[1:])
			}
		}
		if depth <= 0 && !strings.HasSuffix(line, `\`) {
			return flush()
		} else if text.WriteByte('\n'); text.Len() > MaxLineMiB<<20 {
			return CannotRead(name, errLongLine)
		}
		return nil
	})
	if err == nil && text.Len() > 0 {
		return flush()
	}
	return err
}

// indexOfR matches the index that R prints before each line of a vector.
var indexOfR = regexp.MustCompile(`^ *\[\d+\] +`)

var errLongLine = errors.New("a line, or a list in brackets, passes the limit of 128 MiB; put each number on a line of its own")

func notText(name string) error { return fmt.Errorf("%s %w", files.Describe(name), files.ErrNotText) }

// EachLine calls use for each line of a file, with its number, until that fails.
func EachLine(name string, file io.Reader, use func(line string, number int) error) error {
	r := bufio.NewReaderSize(files.NewText(file), 64<<10)
	var blocks []string // of the line so far
	for number := 1; ; {
		// The whole lines that have arrived share one string.
		if arrived, _ := r.Peek(r.Buffered()); len(blocks) == 0 {
			whole := arrived[:bytes.LastIndexByte(arrived, '\n')+1]
			for line := range strings.Lines(string(whole)) {
				if files.IsBinary(line) {
					return notText(name)
				} else if err := use(strings.TrimSuffix(line[:len(line)-1], "\x1a"), number); err != nil {
					return err
				}
				number++
			}
			_, _ = r.Discard(len(whole)) // which cannot fail
		}
		block, err := r.ReadSlice('\n')
		if err := memory.Admit(float64(len(blocks) * r.Size())); err != nil { // to join them
			return err
		}
		switch blocks = append(blocks, string(block)); {
		case files.IsBinary(blocks[len(blocks)-1]):
			return notText(name)
		case len(blocks)*r.Size() > MaxLineMiB<<20:
			return CannotRead(name, errLongLine)
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		case err != nil && !errors.Is(err, io.EOF):
			return CannotRead(name, err)
		}
		line := strings.TrimSuffix(strings.TrimSuffix(strings.Join(blocks, ""), "\n"), "\x1a")
		clear(blocks)
		if failed := use(line, number); failed != nil || err != nil {
			return failed
		}
		blocks, number = blocks[:0], number+1
	}
}
