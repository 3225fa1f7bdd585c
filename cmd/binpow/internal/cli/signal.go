package cli

import (
	"context"
	"os"
	"os/signal"
)

// A signalled is the cause of a run that a signal has ended. Its value is the exit status, which as
// in a shell is 128 more than the signal's number.
type signalled int

func (signalled) Error() string { return "ended by a signal" }

// untilSignal returns a context that ends on Ctrl-C or a request to stop, so that a draft file can
// be removed first. A request that the caller has chosen to ignore, as nohup does, stays ignored.
func untilSignal() context.Context {
	signals := make(chan os.Signal, 1)
	for s := range stopSignals {
		if s == os.Interrupt || !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() { cancel(stopSignals[<-signals]) }()
	return ctx
}
