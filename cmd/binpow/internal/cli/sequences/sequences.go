// Package sequences holds the subcommands about sequences in which earlier terms make the next: fib
// and recurrence, which find a distant term, and chain, which finds a short addition chain.
package sequences

import (
	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
)

// Commands returns the subcommands of this family.
func Commands(con *console.Console) []*cobra.Command {
	return []*cobra.Command{newFib(con), newRecurrence(con), newChain(con)}
}
