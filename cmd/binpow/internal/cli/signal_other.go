//go:build !unix

package cli

import (
	"os"
	"syscall"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
)

// On Windows, SIGTERM stands for closing the console, logging off and shutting down.
var stopSignals = map[os.Signal]signalled{os.Interrupt: console.StatusInterrupted, syscall.SIGTERM: 143}
