package main

import (
	"math/big"
	"strings"
	"testing"
	"time"
)

func TestContestNoticesOneWrongAnswer(t *testing.T) {
	ps := fullShape(64).problems(0, 5)
	wrong := expEntrant("wrong", ps, func(z, x, y, m *big.Int) *big.Int {
		if m == ps[4].m {
			return z.Set(m)
		}
		return z.Exp(x, y, m)
	})
	_, err := contest(0, 1, append(everyone(ps), wrong))
	if err == nil || !strings.Contains(err.Error(), "problem 4") || !strings.Contains(err.Error(), "wrong gives") {
		t.Errorf("got error %v, want one that names the problem and the entrant", err)
	}
}

func TestContestCountsALibrarysBestCall(t *testing.T) {
	const fast, slow = time.Millisecond, 100 * time.Millisecond
	sleeper := func(perPass time.Duration) entrant {
		solve := func(passes int) { time.Sleep(time.Duration(passes) * perPass) }
		return entrant{"sleeper", 10, solve, func(int) *big.Int { return new(big.Int) }, nil}
	}
	best, err := contest(0, 2, []entrant{sleeper(slow), sleeper(fast), sleeper(slow)})
	if err != nil {
		t.Fatal(err)
	}
	if got := time.Duration(best["sleeper"]); got < fast/10 || got >= slow/10 {
		t.Errorf("a problem took %v, want about %v", got, fast/10)
	}
}
