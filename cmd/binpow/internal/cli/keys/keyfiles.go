package keys

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
	"github.com/binpow/binpow/cmd/binpow/internal/keyfile"
)

const (
	formatBase64 console.Format = "base64"
	formatPEM    console.Format = "pem"
	formatRaw    console.Format = "raw"
)

// The permissions of new files, before the umask.
const (
	privatePerm fs.FileMode = 0o600
	publicPerm  fs.FileMode = 0o666
)

// maxKeyFile leaves room for a long chain of certificates beside the key.
const maxKeyFile = 1 << 20

// readKeyFile calls parse with the contents of the file that a flag names. An error of parse
// completes a sentence about the file.
func readKeyFile(con *console.Console, cmd *cobra.Command, flag string, parse func([]byte) error) error {
	role := "the --" + flag + " file"
	data, err := keyBytes(con, role, cmd.Flag(flag).Value.String())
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
func keyBytes(con *console.Console, role, name string) ([]byte, error) {
	var data bytes.Buffer
	err := con.CopyFile(&data, role, name, maxKeyFile+1)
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
func (o *keyOutput) rawByDefault(cmd *cobra.Command, f *console.Choice[console.Format]) console.Format {
	if o.name != "" && !cmd.Flag("format").Changed {
		return formatRaw
	}
	return f.Value
}

func writeKeyOutput(ctx context.Context, con *console.Console, o *keyOutput, perm fs.FileMode, data []byte) error {
	info, err := os.Stat(o.name)
	if err == nil && !o.force && o.name != "-" && info.Mode().IsRegular() && info.Size() > 0 && !con.IsStdout(o.name) {
		if o.guardAll {
			return errors.New("the -o file exists; choose another name, or add --force to replace it")
		}
		if old, err := keyBytes(con, "the -o file", o.name); err == nil && keyfile.HoldsPrivateKey(old) {
			return errors.New("the -o file holds a private key; choose another name, or add --force to replace it")
		}
	}
	err = con.WriteWhole(ctx, o.name, perm, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err != nil && con.Out.Err() == nil {
		return fmt.Errorf("cannot write the -o file (%w); name a writable file in a writable folder that has room", cmp.Or(errors.Unwrap(err), err))
	}
	return err
}

// resultLine returns what PrintResult prints.
func resultLine(f console.Format, result string) []byte {
	var line bytes.Buffer
	_ = f.PrintResult(&line, result) // a Buffer takes every write
	return line.Bytes()
}
