package cli

import (
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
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
