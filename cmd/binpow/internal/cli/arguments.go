package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// protectOperands reorders a command line into subcommands, flags, "--" and operands, so that a
// negative number may stand anywhere without being taken for a flag.
func protectOperands(root *cobra.Command, args []string) []string {
	if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		return args // a shell is asking about a line that is still being typed
	}
	cmd := root
	var path, flags, operands []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch sub := subcommand(cmd, arg); {
		case arg == "--":
			operands, args = append(operands, args...), nil
		case sub != nil && len(operands) == 0:
			cmd, path = sub, append(path, arg)
		case !isFlag(cmd, arg):
			operands = append(operands, arg)
		case !awaitsValue(cmd, arg):
			flags = append(flags, arg)
		case len(args) == 0:
			return append(path, arg) // for cobra to refuse; it would take "--" for the value
		default:
			flags, args = append(flags, arg, args[0]), args[1:]
		}
	}
	return slices.Concat(path, flags, []string{"--"}, operands)
}

func subcommand(cmd *cobra.Command, name string) *cobra.Command {
	for _, sub := range cmd.Commands() {
		if sub.Name() == name || sub.HasAlias(name) {
			return sub
		}
	}
	return nil
}

// isFlag tells flags, even unknown ones, from operands such as "-", -3, -(2^5) and -ffdhe2048.
func isFlag(cmd *cobra.Command, arg string) bool {
	if len(arg) < 2 || arg[0] != '-' {
		return false
	}
	name, _, _ := strings.Cut(arg[1:], "=")
	return arg[1] == '-' || shorthand(cmd, arg[1:2]) != nil || strings.TrimFunc(name, unicode.IsLetter) == ""
}

// awaitsValue reports whether the argument after a flag is its value.
func awaitsValue(cmd *cobra.Command, arg string) bool {
	if name, long := strings.CutPrefix(arg, "--"); long {
		f := cmd.Flag(name)
		return f != nil && f.NoOptDefVal == ""
	}
	// In a cluster such as -qo, the first flag that takes a value takes the rest of the cluster.
	for i := 1; i < len(arg); i++ {
		if f := shorthand(cmd, arg[i:i+1]); f != nil && f.NoOptDefVal == "" {
			return i == len(arg)-1
		}
	}
	return false
}

func shorthand(cmd *cobra.Command, letter string) *pflag.Flag {
	if f := cmd.LocalFlags().ShorthandLookup(letter); f != nil {
		return f
	}
	return cmd.InheritedFlags().ShorthandLookup(letter)
}

// explainFlagError rewords an error of package pflag to name the cure.
func explainFlagError(cmd *cobra.Command, err error) error {
	var (
		invalid   *pflag.InvalidValueError
		valueless *pflag.ValueRequiredError
		malformed *pflag.InvalidSyntaxError
		unknown   *pflag.NotExistError
	)
	switch {
	case errors.As(err, &invalid):
		return fmt.Errorf("--%s cannot be %s; %w", invalid.GetFlag().Name, notation.Quote(invalid.GetValue()), invalid.Unwrap())
	case errors.As(err, &valueless):
		return fmt.Errorf("--%s has no value; write one after it, as '%s --help' shows", valueless.GetFlag().Name, cmd.CommandPath())
	case errors.As(err, &malformed):
		return unknownFlag(cmd, malformed.GetSpecifiedFlag())
	case errors.As(err, &unknown):
		if cluster := unknown.GetSpecifiedShortnames(); cluster != "" {
			return unknownFlag(cmd, "-"+cluster)
		}
		return unknownFlag(cmd, "--"+unknown.GetSpecifiedName())
	}
	return err
}

func unknownFlag(cmd *cobra.Command, flag string) error {
	return fmt.Errorf("there is no flag %s; '%s --help' lists the flags", notation.Quote(flag), cmd.CommandPath())
}

// operandCount accepts from least to most operands, and otherwise shows the command's usage.
func operandCount(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("an argument is missing; write '%s'", cmd.UseLine())
		case len(args) > most:
			return fmt.Errorf("argument %d, %s, is one too many; write '%s'", most+1, notation.Quote(args[most]), cmd.UseLine())
		}
		return nil
	}
}
