//go:build unix

package cli

import (
	"os"
	"syscall"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
)

var stopSignals = map[os.Signal]signalled{syscall.SIGHUP: 129, os.Interrupt: console.StatusInterrupted, syscall.SIGTERM: 143}
