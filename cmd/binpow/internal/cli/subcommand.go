package cli

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// A noAnswer is an error that gives the exit status 1.
type noAnswer struct{ error } //nolint:errname // It reads as what it marks.

func (e noAnswer) Unwrap() error { return e.error }

// withSubcommands makes cmd a group, which by itself prints its help.
func withSubcommands(cmd *cobra.Command, subcommands ...*cobra.Command) *cobra.Command {
	cmd.AddCommand(subcommands...)
	cmd.Args = cobra.ArbitraryArgs
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		var names []string
		for _, sub := range cmd.Commands() {
			names = append(names, sub.Name())
		}
		return fmt.Errorf("'%s' has no command %s; choose one of %s", cmd.CommandPath(), notation.Quote(args[0]), strings.Join(names, ", "))
	}
	return cmd
}

// printInteger prints the result of compute, and shows its progress until then.
func (a *app) printInteger(ctx context.Context, f format, compute func(notation.Progress) (*big.Int, error)) error {
	var text string
	err := a.withProgress(ctx, func(progress notation.Progress) error {
		x, err := compute(progress)
		if err == nil {
			text = f.integer(x)
		}
		return err
	})
	if err != nil {
		return err
	}
	return f.printResult(a.out, text)
}

// readInt returns the value of an argument.
func (a *app) readInt(ctx context.Context, role, arg string) (x *big.Int, err error) {
	e, err := a.in.parse(role, arg)
	if err != nil {
		return nil, err
	}
	err = a.withProgress(ctx, func(progress notation.Progress) error {
		x, err = e.Int(ctx, progress)
		return err
	})
	return x, err
}

// readModulus returns the value of cmd's --mod, or nil if that was not given.
func (a *app) readModulus(cmd *cobra.Command) (m *big.Int, err error) {
	flag := cmd.Flag("mod")
	if !flag.Changed {
		return nil, nil
	}
	e, err := a.in.parse("the modulus", flag.Value.String())
	if err != nil {
		return nil, err
	}
	err = a.withProgress(cmd.Context(), func(progress notation.Progress) error {
		m, err = e.Modulus(cmd.Context(), progress)
		return err
	})
	return m, err
}

// intWithin returns the value of e, and whether it has at most so many bits. One that can be seen
// to be longer is not computed, and is nil.
func intWithin(ctx context.Context, e *notation.Expr, bits int) (x *big.Int, fits bool, err error) {
	if e.Exceeds(bits) {
		return nil, false, nil
	}
	x, err = e.Int(ctx, nil)
	return x, err == nil && x.BitLen() <= bits, err
}

// readCount returns the value of a flag that must lie from least to most.
func (a *app) readCount(ctx context.Context, flag, arg string, least, most int) (int, error) {
	e, err := a.in.parse(flag, arg)
	if err != nil {
		return 0, err
	}
	x, fits, err := intWithin(ctx, e, 64)
	if err != nil {
		return 0, err
	}
	if fits && x.IsInt64() && x.Int64() >= int64(least) && x.Int64() <= int64(most) {
		return int(x.Int64()), nil
	}
	return 0, fmt.Errorf("%s cannot be %s; give a number from %d to the limit of %d", flag, notation.Quote(arg), least, most)
}
