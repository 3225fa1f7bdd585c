//go:build !amd64 || purego

package oneword

import "github.com/binpow/binpow/internal/arith"

func (m Modulus) expOdd(x uint64, y []arith.Word) uint64 { return m.expOddGo(x, y) }
