//go:build !unix && !windows

package cli

// On the remaining systems a closed pipe is a failed write like any other.

func reportClosedPipes() {}

func isClosedPipe(error) bool { return false }
