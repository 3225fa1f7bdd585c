package cli

import (
	"errors"

	"golang.org/x/sys/windows"
)

// reportClosedPipes has nothing to do: Windows has no signal for a closed pipe.
func reportClosedPipes() {}

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}
