// Package cli is the binpow command. Each subcommand has a file of its own, in which it reads its
// arguments, calls a library and prints the result; newRoot lists them.
//
// A subcommand only returns errors. This package turns them into a message and an exit status, and
// deals with Ctrl-C, a closed pipe and a failed write for all of them alike.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
	"github.com/binpow/binpow/modexp"
)

// The exit statuses.
const (
	statusDone        = 0
	statusNoAnswer    = 1
	statusRefused     = 2 // bad usage, unreadable input, a limit passed or a failed write
	statusInterrupted = 130
)

// grace is how long an interrupted command may take to tidy up. It is then abandoned, because
// nothing can cancel a blocked read or a long call into math/big.
const grace = 250 * time.Millisecond

// An app is what the subcommands of one run share.
type app struct {
	in     *input
	out    *output
	stderr io.Writer
}

// Main runs the command with the arguments and streams of the process, and returns its exit status.
// The process must then exit, since interrupted work may still be running.
func Main() int {
	reportClosedPipes()
	return run(untilSignal(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{in: &input{stdin: stdin}, out: &output{w: stdout}, stderr: stderr}
	finished := make(chan error, 1)
	go func() { finished <- a.execute(ctx, args) }()

	var err error
	select {
	case err = <-finished:
	case <-ctx.Done():
		select {
		case err = <-finished:
		case <-time.After(grace):
		}
	}
	var status signalled
	if errors.As(context.Cause(ctx), &status) {
		return int(status)
	}
	switch {
	case ctx.Err() != nil:
		return statusInterrupted
	case err == nil, isClosedPipe(err):
		return statusDone
	case errors.Is(err, errNotPrime):
		return statusNoAnswer
	}
	_, _ = fmt.Fprintf(stderr, "binpow: %v\n", err) // there is nowhere left to report a failure
	return statusOf(err)
}

func (a *app) execute(ctx context.Context, args []string) error {
	root := a.newRoot()
	if mentionsSecret(args) {
		root.SetFlagErrorFunc(discreetFlagError)
	}
	root.SetArgs(protectOperands(root, args))
	err := root.ExecuteContext(ctx)
	if a.out.err != nil {
		return a.out.err
	}
	return err
}

func statusOf(err error) int {
	if errors.As(err, new(noAnswer)) {
		return statusNoAnswer
	}
	if errors.Is(err, modexp.ErrNoInverse) || errors.Is(err, notation.ErrDivisionByZero) || errors.Is(err, errBadRows) {
		return statusNoAnswer
	}
	return statusRefused
}
