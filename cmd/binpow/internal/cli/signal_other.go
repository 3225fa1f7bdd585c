//go:build !unix

package cli

import (
	"os"
	"syscall"
)

// On Windows, SIGTERM stands for closing the console, logging off and shutting down.
var stopSignals = map[os.Signal]signalled{os.Interrupt: statusInterrupted, syscall.SIGTERM: 143}
