//go:build !amd64 || purego

package mont

import "github.com/binpow/binpow/internal/arith"

func newPair([][]Word, *arith.Arena) Team { return nil }
