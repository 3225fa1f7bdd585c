package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A choiceFlag takes one of a few words, in any case. It implements pflag.Value.
type choiceFlag[T ~string] struct {
	value   T
	choices []string
}

// addChoiceFlag gives cmd a flag with its completions. The preset may be empty.
func addChoiceFlag[T ~string](cmd *cobra.Command, name, usage string, preset T, choices ...T) *choiceFlag[T] {
	f := &choiceFlag[T]{value: preset}
	for _, c := range choices {
		f.choices = append(f.choices, string(c))
	}
	cmd.Flags().Var(f, name, usage)
	// This fails only for a flag that is missing or has its completions already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(f.choices, cobra.ShellCompDirectiveNoFileComp))
	return f
}

func (f *choiceFlag[T]) String() string { return string(f.value) }
func (f *choiceFlag[T]) Type() string   { return strings.Join(f.choices, "|") }

func (f *choiceFlag[T]) Set(value string) error {
	value = strings.ToLower(value)
	if !slices.Contains(f.choices, value) {
		return fmt.Errorf("choose one of %s", strings.Join(f.choices, ", "))
	}
	f.value = T(value)
	return nil
}
