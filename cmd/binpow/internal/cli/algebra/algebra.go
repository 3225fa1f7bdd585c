// Package algebra holds the subcommands that raise something other than a number to a power: a
// matrix, a polynomial, a permutation, or a point of an elliptic curve.
package algebra

import (
	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
)

// Commands returns the subcommands of this family.
func Commands(con *console.Console) []*cobra.Command {
	return []*cobra.Command{newMatrix(con), newPoly(con), newPerm(con), newCurve(con)}
}
