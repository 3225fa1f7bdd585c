package cli

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
	"github.com/binpow/binpow/prime"
)

func (a *app) newPrime() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "prime",
		Short: "Test numbers for primality, and find primes",
		Example: `  binpow prime test 2^127-1 561      say which are prime, and why
  binpow prime next 1e9              the least prime above a number
  binpow prime random --bits 1024    a random prime
  binpow prime safe --bits 1024      a random prime p for which (p-1)/2 is prime too`,
	}
	return withSubcommands(cmd, a.newPrimeTest(), a.newPrimeNext(),
		a.newPrimeRandom("random", "Print a random prime", false),
		a.newPrimeRandom("safe", "Print a random prime p for which (p-1)/2 is prime too", true))
}

func (a *app) newPrimeNext() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "next N",
		Short:   "Print the least prime above N",
		Example: "  binpow prime next 1e9\n  binpow prime next 2^256 --format hex",
		Args:    operandCount(1, 1),
	}
	f := addFormatFlag(cmd, formatDecimal, formatHex, formatJSON)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		e, err := a.in.parse("the number", args[0])
		if err != nil {
			return err
		}
		return a.printInteger(cmd.Context(), f.value, func(progress notation.Progress) (*big.Int, error) {
			n, err := candidate(cmd.Context(), e, args[0])
			if err != nil {
				return nil, err
			}
			return prime.Next(cmd.Context(), n, progress)
		})
	}
	return cmd
}

func (a *app) newPrimeRandom(name, short string, safe bool) *cobra.Command {
	cmd := &cobra.Command{
		Use:     name + " --bits N",
		Short:   short,
		Example: "  binpow prime " + name + " --bits 1024",
		Args:    operandCount(0, 0),
	}
	opt := prime.Options{Safe: safe}
	bits := cmd.Flags().String("bits", "", "the exact length of the prime, a `number` up to 2^20")
	cmd.Flags().BoolVar(&opt.TopTwoBits, "top-two", false, "set the two highest bits, as RSA needs")
	f := addFormatFlag(cmd, formatDecimal, formatHex, formatJSON)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if !cmd.Flag("bits").Changed {
			return fmt.Errorf("the length is missing; write '%s --bits 1024'", cmd.CommandPath())
		}
		length, err := a.readCount(cmd.Context(), "--bits", *bits, 0, prime.MaxBits)
		if err != nil {
			return err
		}
		err = a.printInteger(cmd.Context(), f.value, func(progress notation.Progress) (*big.Int, error) {
			opt.Progress = progress
			return prime.Generate(cmd.Context(), nil, length, opt)
		})
		if errors.Is(err, prime.ErrNoPrime) {
			return noAnswer{fmt.Errorf("no such prime has %d bits; ask for 6 or more", length)}
		}
		return err
	}
	return cmd
}

// candidate returns the value of a number that is to be tested, and so to serve as a modulus.
func candidate(ctx context.Context, e *notation.Expr, text string) (*big.Int, error) {
	n, fits, err := intWithin(ctx, e, prime.MaxBits)
	if err == nil && !fits {
		return nil, fmt.Errorf("the number %s passes the limit of 2^20 bits; use a smaller one", notation.Quote(text))
	}
	return n, err
}
