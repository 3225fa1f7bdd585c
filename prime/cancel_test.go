//go:build go1.25

package prime_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"

	"github.com/binpow/binpow/prime"
)

// The bubble fails the test if a goroutine is left behind.
func TestCancel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		p, err := prime.Generate(ctx, seeded(4), 800, prime.Options{Safe: true, Progress: func(done, total uint64) {
			if done == 0 || done >= total {
				t.Errorf("progress is %d of %d", done, total)
			}
			cancel()
		}})
		if p != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, %v", p, err)
		}
	})
}
