package cli

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
	"github.com/binpow/binpow/perm"
)

// maxPermMiB has room for perm.MaxLen entries, each on a line of its own.
const maxPermMiB = 256

func (a *app) newPerm() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "perm PERM EXP",
		Short: "Raise a permutation to a power",
		Long: `perm raises a permutation to a power. PERM is a list of images, cycles that share no number, @FILE,
or - for standard input. The result is written as PERM was, unless a flag says otherwise.`,
		Example: `  binpow perm '2 3 1' 2                 one-line notation: 3 1 2
  binpow perm '(1 2 3)(4 5)' -1         cycle notation: (1 3 2)(4 5)
  binpow perm @shuffle.txt 10^100       any exponent is quick
  binpow perm order '(1 2 3)(4 5)'      the least power that is the identity
  binpow perm cycles '[2,3,1,5,4]'      the same permutation as cycles`,
		Args: operandCount(2, 2),
	}
	cmd.AddCommand(a.newPermOrder(), a.newPermCycles())
	in, f := addOriginFlags(cmd, true), addFormatFlag(cmd, formatText, formatJSON)
	form := addChoiceFlag(cmd, "notation", "how to write the result (default: as PERM is)", "", "one-line", "cycles")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		p, written, err := a.readPerm(args[0], in)
		if err != nil {
			return err
		}
		n, err := a.readInt(cmd.Context(), "the exponent", args[1])
		if err != nil {
			return err
		}
		if p, err = p.Pow(n); err != nil {
			return err
		}
		if form.value == "cycles" {
			written.Form = perm.Cycles
		} else if form.value == "one-line" && written.Form == perm.Cycles {
			written.Form = perm.OneLine
		}
		return f.value.printResult(a.out, written.Format(p))
	}
	return cmd
}

func (a *app) newPermOrder() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "order PERM",
		Short:   "Print the least positive power that is the identity",
		Example: "  binpow perm order '(1 2 3)(4 5)'",
		Args:    operandCount(1, 1),
	}
	in, f := addOriginFlags(cmd, false), addFormatFlag(cmd, formatDecimal, formatHex, formatJSON)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		p, _, err := a.readPerm(args[0], in)
		if err != nil {
			return err
		}
		return a.printInteger(cmd.Context(), f.value, func(notation.Progress) (*big.Int, error) { return p.Order(), nil })
	}
	return cmd
}

func (a *app) newPermCycles() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "cycles PERM",
		Short:   "Print a permutation as disjoint cycles",
		Example: "  binpow perm cycles '2 3 1 5 4'",
		Args:    operandCount(1, 1),
	}
	in, f := addOriginFlags(cmd, true), addFormatFlag(cmd, formatText, formatJSON)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		p, written, err := a.readPerm(args[0], in)
		if err != nil {
			return err
		}
		written.Form = perm.Cycles
		return f.value.printResult(a.out, written.Format(p))
	}
	return cmd
}

// originFlags say what the input and the result count from.
type originFlags struct{ from, to *choiceFlag[string] }

func addOriginFlags(cmd *cobra.Command, printsPerm bool) originFlags {
	f := originFlags{addChoiceFlag(cmd, "from", "what PERM counts from (default: 0 if it holds a 0, else 1)", "", "0", "1"), new(choiceFlag[string])}
	if printsPerm {
		f.to = addChoiceFlag(cmd, "to", "what the result counts from (default: as PERM does)", "", "0", "1")
	}
	return f
}

// readPerm returns a permutation, and the notation in which to answer.
func (a *app) readPerm(arg string, f originFlags) (perm.Perm, perm.Notation, error) {
	text, err := a.in.textArgument("the permutation", arg, maxPermMiB)
	if err != nil {
		return perm.Perm{}, perm.Notation{}, err
	}
	origin := map[string]perm.Origin{"": perm.Detect, "0": perm.FromZero, "1": perm.FromOne}[f.from.value]
	p, written, err := perm.Parse(text, origin)
	if err != nil {
		why := reason(err, errors.Unwrap(err))
		if text == arg && errors.Is(err, perm.ErrSyntax) && strings.ContainsAny(arg, "./") {
			why += ", or name a file as @FILE"
		}
		return p, written, fmt.Errorf("%s cannot be read as a permutation: %s", notation.Quote(arg), why)
	}
	if f.to.value != "" {
		written.FromOne = f.to.value == "1"
	}
	return p, written, nil
}
