//go:build !purego

package euclid

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// cross is crossGo, for an x that is not empty.
func cross(x, y []arith.Word, t transition, mask arith.Word) {
	switch n := len(x); {
	case !cpu.ADX:
		crossGo(x, y, t, mask)
	case mask == 0:
		crossAddADX(&x[0], &y[:n][0], n, t.p, t.q, t.r, t.s)
	default:
		crossSubtractADX(&x[0], &y[:n][0], n, t.p, t.q, t.r, t.s)
	}
}

//go:noescape
func crossAddADX(x, y *arith.Word, n int, p, q, r, s uint)

//go:noescape
func crossSubtractADX(x, y *arith.Word, n int, p, q, r, s uint)
