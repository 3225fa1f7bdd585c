package batch_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/clitest"
)

// A root of words takes a short way, and brackets send it the long one.
func TestRootsOfWords(t *testing.T) {
	var short, long strings.Builder
	for _, m := range []uint64{1, 2, 36, 97, 998244353, 1<<64 - 59} {
		for _, k := range []int{1, 2, 3, 12, 119, 1 << 23} {
			for x := -3; x < 18; x++ {
				_, _ = fmt.Fprintf(&short, "%d, 1/%d, %d\n", x, k, m)
				_, _ = fmt.Fprintf(&long, "%d, (1/%d), %d\n", x, k, m)
			}
		}
	}
	for _, args := range [][]string{{"batch"}, {"batch", "--any"}} {
		got, want := clitest.Invoke(t, short.String(), args...), clitest.Invoke(t, long.String(), args...)
		if got.Stdout != want.Stdout || !strings.Contains(got.Stdout, "\n4\n") || !strings.Contains(got.Stderr, "no root") {
			t.Errorf("%v gives\n%s\nand not\n%s", args, got.Stdout, want.Stdout)
		}
	}
}
