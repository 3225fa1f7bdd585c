package main

import (
	"context"
	"errors"
	"math"
	"testing"
)

const message = "see you later"

func TestOnlyTheRightNumberOfSquaringsOpens(t *testing.T) {
	for _, squarings := range []uint64{1, 5000} {
		p, err := seal(t.Context(), []byte(message), squarings, 384)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := p.open(t.Context()); err != nil || string(got) != message {
			t.Errorf("after %d squarings: got %q, %v", p.T, got, err)
		}
		p.T--
		if _, err := p.open(t.Context()); err == nil {
			t.Errorf("%d squarings opened a puzzle of %d", p.T, squarings)
		}
	}
}

func TestAnEndlessPuzzleIsSealedAtOnce(t *testing.T) {
	p, err := seal(t.Context(), []byte(message), math.MaxUint64, 384)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.open(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
