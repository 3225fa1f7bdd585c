//go:build unix

package cli

import (
	"os"
	"syscall"
)

var stopSignals = map[os.Signal]signalled{syscall.SIGHUP: 129, os.Interrupt: statusInterrupted, syscall.SIGTERM: 143}
