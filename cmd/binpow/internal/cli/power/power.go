// Package power holds the commands about one power of an integer: the main form, which computes it;
// explain and web, which show its working; and evm, which reads it from a call to Ethereum's MODEXP.
package power

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
	"github.com/binpow/binpow/cmd/binpow/internal/cli/keys"
	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// Command returns the main form, with this family's subcommands.
func Command(con *console.Console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "binpow BASE EXP [MOD]",
		Example: `  binpow 7 100 13                  7^100 mod 13, which is 9
  binpow '7^100 mod 13'            the same, as one expression
  binpow 2 100                     the exact power, with no modulus
  binpow 7 -1 13                   the inverse of 7 mod 13
  binpow 3 1e18 10^9+7             any number may be an expression
  binpow 2 @exp.txt ffdhe2048      an exponent from a file, and a named prime
  binpow --secret 2 - ffdhe2048    a secret exponent, from standard input`,
		Long: `binpow raises a number to a power, exactly or under a modulus.

A number may be written 123, -5, 0xFF, 0b101, 1_000_000, 1,000,000, 1e18,
'2**255 - 19', '79!', 01:00:01, ffdhe2048, modp_2048, @FILE, or - for standard
input. Quote an expression that has spaces, brackets, * or !.`,
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	cmd.AddCommand(newExplain(con), newWeb(con), newEVM(con))
	f := console.AddFormatFlag(cmd, console.FormatDecimal, console.FormatHex, console.FormatJSON)
	secret := cmd.Flags().Bool("secret", false, "take the power in constant time, under an odd modulus, and keep the numbers out of messages")
	digits := cmd.Flags().Bool("digits", false, "print only the number of decimal digits in the result")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		if *secret && *digits {
			return errors.New("counting digits is not done in constant time; give --secret or --digits, not both")
		}
		if *secret {
			z, err := keys.SecretPower(cmd.Context(), con, joinMod(args))
			if err != nil {
				return err
			}
			return f.Value.PrintResult(con.Out, f.Value.Integer(z))
		}
		power, err := readPower(con, cmd, args)
		if err != nil {
			return err
		}
		if *digits {
			return con.PrintInteger(cmd.Context(), f.Value, func(progress notation.Progress) (*big.Int, error) {
				return digitsOf(cmd.Context(), power, progress)
			})
		}
		var result string
		err = con.WithProgress(cmd.Context(), func(progress notation.Progress) error {
			value, err := power.Rat(cmd.Context(), progress)
			if err == nil {
				result = f.Value.Fraction(value) // a long number takes longer to write out than to compute
			}
			return err
		})
		if err != nil {
			return err
		}
		return f.Value.PrintResult(con.Out, result)
	}
	return cmd
}

// joinMod undoes what the shell makes of an expression that was not quoted: the arguments "mod" and
// MOD, after BASE EXP or after one expression.
func joinMod(args []string) []string {
	switch n := len(args); {
	case n == 3 && strings.EqualFold(args[1], "mod"):
		return []string{strings.Join(args, " ")}
	case n == 4 && strings.EqualFold(args[2], "mod"):
		return slices.Concat(args[:2], args[3:])
	}
	return args
}

// readPower reads BASE EXP [MOD] or one expression.
func readPower(con *console.Console, cmd *cobra.Command, args []string) (*notation.Expr, error) {
	if err := misspelledCommand(cmd, args[0]); err != nil {
		return nil, err
	}
	if args = joinMod(args); len(args) > len(console.PowerRoles) {
		return nil, fmt.Errorf("argument 4, %s, is one too many; write BASE EXP [MOD], and quote an expression that has spaces", notation.Quote(args[3]))
	}
	if len(args) == 1 {
		return readExpression(con, args[0])
	}

	var parts [len(console.PowerRoles)]*notation.Expr
	for i, arg := range args {
		var err error
		if parts[i], err = con.Parse(console.PowerRoles[i], arg); err != nil {
			return nil, err
		}
	}
	return notation.Power(parts[0], parts[1], parts[2]), nil
}

// readExpression reads a lone argument. A plain number is more likely half of a command line than
// a wish to see that number again.
func readExpression(con *console.Console, arg string) (*notation.Expr, error) {
	e, err := con.Parse("the expression", arg)
	if err == nil && e.IsPlain() {
		return nil, fmt.Errorf("the base %s has no exponent; write BASE EXP [MOD], or an expression such as '7^100 mod 13'", notation.Quote(arg))
	}
	return e, err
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
