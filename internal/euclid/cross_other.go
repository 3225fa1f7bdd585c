//go:build !amd64 || purego

package euclid

import "github.com/binpow/binpow/internal/arith"

func cross(x, y []arith.Word, t transition, mask arith.Word) { crossGo(x, y, t, mask) }
