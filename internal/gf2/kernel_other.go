//go:build !amd64 || purego

package gf2

import "github.com/binpow/binpow/internal/cpu"

func hasMulMod() bool { return false }

func pack(z, coeffs []uint64) { packGo(z, coeffs) }

func unpack(coeffs, x []uint64) { unpackGo(coeffs, x) }

func mulModCLMUL(_, _, _, _, _ *[2]uint64) { cpu.Absent() }
