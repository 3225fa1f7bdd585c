package cli

import (
	"io"

	"github.com/spf13/cobra"
)

// Commands returns the tree of commands, to be described and not run.
func Commands() *cobra.Command {
	a := &app{in: &input{}, out: &output{w: io.Discard}, stderr: io.Discard}
	return a.newRoot()
}

// ExitStatuses returns the meaning of each exit status.
func ExitStatuses() map[int]string {
	return map[int]string{
		statusDone:        "Done, or the reader of the output closed the pipe.",
		statusNoAnswer:    "No answer exists, a row failed, or a tested number is not prime.",
		statusRefused:     "Bad usage, unreadable input, a limit passed, or a failed write.",
		statusInterrupted: "Interrupted by Ctrl-C.",
	}
}
