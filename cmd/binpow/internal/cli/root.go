package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// helpTemplate puts the examples first, because they are what most readers came for.
const helpTemplate = `{{with .Example}}Examples:
{{.}}

{{end}}{{or .Long .Short}}

Usage:
  {{.UseLine}}{{if .HasAvailableSubCommands}}
  {{.CommandPath}} COMMAND

Commands:{{range .Commands}}{{if .IsAvailableCommand}}
  {{rpad .Name .NamePadding}} {{.Short}}{{end}}{{end}}{{end}}

Flags:
{{.Flags.FlagUsages}}`

// newRoot returns the tree of commands, whose root is the main form.
func (a *app) newRoot() *cobra.Command {
	root := a.newPower()
	root.AddCommand(
		a.newBatch(),
		a.newPrime(),
		a.newMatrix(),
		a.newChain(),
		a.newRecurrence(),
		a.newFib(),
		a.newPoly(),
		a.newPerm(),
		a.newCurve(),
		a.newWeb(),
		a.newExplain(),
		a.newRSA(),
		a.newDH(),
		a.newEVM(),
		a.newVersion(),
		a.newCompletion(),
	)

	root.SetOut(a.out)
	root.SetErr(a.stderr)
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetFlagErrorFunc(explainFlagError)
	root.SetHelpTemplate(helpTemplate)
	root.SetHelpFunc(a.quietHelp(root.HelpFunc()))
	root.InitDefaultHelpCmd()
	root.SuggestionsMinimumDistance = 2

	root.Version = readVersion().String()
	root.SetVersionTemplate("{{.Version}}")
	root.Flags().Bool("version", false, "print the version and the kernel in use")
	return root
}

// quietHelp keeps cobra from printing a failure to write the help, which the run itself reports.
func (a *app) quietHelp(help func(*cobra.Command, []string)) func(*cobra.Command, []string) {
	return func(cmd *cobra.Command, args []string) {
		var text strings.Builder
		cmd.SetOut(&text)
		help(cmd, args)
		cmd.SetOut(a.out)
		cmd.Print(text.String())
	}
}

// misspelledCommand returns an error if word is close to the name of a subcommand of cmd.
func misspelledCommand(cmd *cobra.Command, word string) error {
	// Cobra suggests every name that starts with the word, which says little of a short one.
	if len(word) < 3 {
		return nil
	}
	if names := cmd.SuggestionsFor(word); len(names) > 0 {
		return fmt.Errorf("%s is not a command or a number; try '%s %s'", notation.Quote(word), cmd.CommandPath(), names[0])
	}
	return nil
}
