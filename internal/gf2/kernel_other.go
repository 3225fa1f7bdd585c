//go:build !amd64 || purego

package gf2

import "github.com/binpow/binpow/internal/cpu"

func karatsubaWords() int { return portableKaratsubaWords }

func addMul(z, x, y []uint64) { addMulGo(z, x, y) }

func spread(z, x []uint64) { spreadGo(z, x) }

func pack(z, coeffs []uint64) { packGo(z, coeffs) }

func unpack(coeffs, x []uint64) { unpackGo(coeffs, x) }

func mulModCLMUL(_, _, _, _, _ *[2]uint64) { cpu.Absent() }
