package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/keyfile"
)

const (
	formatBase64 format = "base64"
	formatPEM    format = "pem"
	formatRaw    format = "raw"
)

// The permissions of new files, before the umask.
const (
	privatePerm fs.FileMode = 0o600
	publicPerm  fs.FileMode = 0o666
)

// maxKeyFile leaves room for a long chain of certificates beside the key.
const maxKeyFile = 1 << 20

// copyFile copies at most limit bytes of a file, or of standard input for "-", to w. Its errors
// have the role in place of the name, which may be a key given by mistake.
func (in *input) copyFile(w io.Writer, role, name string, limit int64) error {
	f, err := in.open(name)
	if err == nil {
		defer f.Close() //nolint:errcheck // It was only read.
		_, err = io.Copy(w, io.LimitReader(f, limit))
	}
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err != nil {
		return fmt.Errorf("cannot read %s (%w); give the name of a readable file", role, err)
	}
	return nil
}

// readKeyFile calls parse with the contents of the file that a flag names. An error of parse
// completes a sentence about the file.
func (in *input) readKeyFile(cmd *cobra.Command, flag string, parse func([]byte) error) error {
	role := "the --" + flag + " file"
	data, err := in.keyBytes(role, cmd.Flag(flag).Value.String())
	if err != nil {
		return err
	}
	defer clear(data)
	if len(data) > maxKeyFile {
		return fmt.Errorf("%s is longer than the limit of 1 MiB; name a file that holds just the key", role)
	}
	if err := parse(data); err != nil {
		return fmt.Errorf("%s %w", role, err)
	}
	return nil
}

// keyBytes reads one byte more than a key file may have.
func (in *input) keyBytes(role, name string) ([]byte, error) {
	var data bytes.Buffer
	err := in.copyFile(&data, role, name, maxKeyFile+1)
	return data.Bytes(), err
}

// A keyOutput is the -o and --force of one command. A lost key cannot be computed again, so
// replacing one takes --force.
type keyOutput struct {
	name  string
	force bool
	// guardAll protects any file that is not empty, and not only one that is seen to hold a
	// private key. A key that is a bare number looks like any other.
	guardAll bool
}

func addKeyOutput(cmd *cobra.Command, usage string) *keyOutput {
	o := new(keyOutput)
	cmd.Flags().StringVarP(&o.name, "output", "o", "", usage)
	cmd.Flags().BoolVar(&o.force, "force", false, "let -o replace a key file")
	return o
}

// rawByDefault returns the format of a string of bytes: the one asked for, or else raw if there is an -o.
func (o *keyOutput) rawByDefault(cmd *cobra.Command, f *choiceFlag[format]) format {
	if o.name != "" && !cmd.Flag("format").Changed {
		return formatRaw
	}
	return f.value
}

func (a *app) writeKeyOutput(ctx context.Context, o *keyOutput, perm fs.FileMode, data []byte) error {
	info, err := os.Stat(o.name)
	if err == nil && !o.force && o.name != "-" && info.Mode().IsRegular() && info.Size() > 0 && !a.isStdout(o.name) {
		if o.guardAll {
			return errors.New("the -o file exists; choose another name, or add --force to replace it")
		}
		if old, err := a.in.keyBytes("the -o file", o.name); err == nil && keyfile.HoldsPrivateKey(old) {
			return errors.New("the -o file holds a private key; choose another name, or add --force to replace it")
		}
	}
	err = a.writeWhole(ctx, o.name, perm, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err != nil && a.out.err == nil {
		return fmt.Errorf("cannot write the -o file (%w); name a writable file in a writable folder that has room", cmp.Or(errors.Unwrap(err), err))
	}
	return err
}

// line returns what printResult prints.
func (f format) line(result string) []byte {
	var line bytes.Buffer
	_ = f.printResult(&line, result) // a Buffer takes every write
	return line.Bytes()
}

// reason returns what a library's error adds to the kind that it wraps.
func reason(err, kind error) string { return strings.TrimPrefix(err.Error(), kind.Error()+": ") }
