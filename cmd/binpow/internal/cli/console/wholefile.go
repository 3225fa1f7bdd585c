package console

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteWhole calls write to fill the named file, or standard output if the name is "" or "-". The
// file appears only once write has succeeded, so until then the old one can still be read. If write
// fails or ctx ends, nothing is left behind.
//
// A new file gets perm, less the umask. An old one keeps its permissions, except for any right to
// read or write that perm lacks, so a key written over a public file becomes private. A device or a
// FIFO cannot be replaced, and is written directly.
func (con *Console) WriteWhole(ctx context.Context, name string, perm fs.FileMode, write func(io.Writer) error) error {
	if name == "" || name == "-" || con.IsStdout(name) {
		return write(con.Out)
	}
	// Opening the old file also asks whether it may be written, which renaming would not.
	old, err := os.OpenFile(name, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(ctx, name, perm, false, write)
	} else if err != nil {
		return cannotWrite(name, err)
	}
	info, err := old.Stat()
	if err == nil && !info.Mode().IsRegular() {
		return cmp.Or(write(namedWriter{old, name}), cannotWrite(name, old.Close()))
	}
	if err := cmp.Or(err, old.Close()); err != nil {
		return cannotWrite(name, err)
	}
	return replace(ctx, name, info.Mode().Perm()&(perm|0o111), true, write)
}

// IsStdout recognizes a name such as /dev/stdout, whose file the shell may have opened to append.
func (con *Console) IsStdout(name string) bool {
	f, ok := con.Out.w.(*os.File)
	if !ok {
		return false
	}
	stdout, err1 := f.Stat()
	named, err2 := os.Stat(name)
	return err1 == nil && err2 == nil && os.SameFile(stdout, named)
}

// replace writes a draft beside the file, and renames it. If exact is set, the umask is overruled.
func replace(ctx context.Context, name string, perm fs.FileMode, exact bool, write func(io.Writer) error) error {
	target := followLinks(name)
	dir, _ := filepath.Split(target)
	draft, err := os.OpenFile(dir+".binpow-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return cannotWrite(name, err)
	}
	discard := func() { _, _ = draft.Close(), os.Remove(draft.Name()) } // both fail once it is renamed
	defer discard()
	defer context.AfterFunc(ctx, discard)() // an interrupted write may never return

	if exact {
		_ = draft.Chmod(perm) // some file systems have no permissions, and the draft's are no wider
	}
	if err := write(namedWriter{draft, name}); err != nil {
		return err
	}
	if err := cmp.Or(draft.Sync(), draft.Close(), ctx.Err()); err != nil {
		return cannotWrite(name, err)
	}
	return cannotWrite(name, os.Rename(draft.Name(), target))
}

// followLinks returns the path that opening name would reach, even if no file is there yet. It does
// not clean the path, because ".." after a linked folder is not that link's parent.
func followLinks(name string) string {
	for range 255 { // opening has refused a loop, but one could be made since
		link, err := os.Readlink(name)
		if err != nil {
			break
		}
		if dir, _ := filepath.Split(name); !filepath.IsAbs(link) {
			link = dir + link
		}
		name = link
	}
	return name
}

// A namedWriter words its errors with the name that the user gave, which is not that of a draft.
type namedWriter struct {
	f    *os.File
	name string
}

func (w namedWriter) Write(p []byte) (int, error) {
	n, err := w.f.Write(p)
	return n, cannotWrite(w.name, err)
}

// cannotWrite words an error of the file system, and returns nil for nil.
func cannotWrite(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the file %q (%w); name a writable file in a writable folder that has room", name, cmp.Or(errors.Unwrap(err), err))
}
