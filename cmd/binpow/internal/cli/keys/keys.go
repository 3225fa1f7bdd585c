// Package keys holds the commands that handle secrets: rsa, dh, and the main form with --secret.
// None of their messages repeats what the user gave; discreet.go says why.
package keys

import (
	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
)

// Commands returns the subcommands of this family.
func Commands(con *console.Console) []*cobra.Command {
	return []*cobra.Command{newRSA(con), newDH(con)}
}
