package console

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A Choice takes one of a few words, in any case. It implements pflag.Value.
type Choice[T ~string] struct {
	Value   T
	choices []string
}

// AddChoiceFlag gives cmd a flag with its completions. The preset may be empty.
func AddChoiceFlag[T ~string](cmd *cobra.Command, name, usage string, preset T, choices ...T) *Choice[T] {
	f := &Choice[T]{Value: preset}
	for _, c := range choices {
		f.choices = append(f.choices, string(c))
	}
	cmd.Flags().Var(f, name, usage)
	// This fails only for a flag that is missing or has its completions already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(f.choices, cobra.ShellCompDirectiveNoFileComp))
	return f
}

func (f *Choice[T]) String() string { return string(f.Value) }

// Type lists the choices, as the help shows them.
func (f *Choice[T]) Type() string { return strings.Join(f.choices, "|") }

// Set refuses a value that is not one of the choices.
func (f *Choice[T]) Set(value string) error {
	value = strings.ToLower(value)
	if !slices.Contains(f.choices, value) {
		return fmt.Errorf("choose one of %s", strings.Join(f.choices, ", "))
	}
	f.Value = T(value)
	return nil
}
