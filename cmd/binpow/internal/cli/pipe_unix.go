//go:build unix

package cli

import (
	"errors"
	"os/signal"
	"syscall"
)

// reportClosedPipes makes a write to a closed pipe return an error instead of killing the process.
func reportClosedPipes() { signal.Ignore(syscall.SIGPIPE) }

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
