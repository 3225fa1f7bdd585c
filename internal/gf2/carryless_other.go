//go:build (!amd64 && !arm64) || purego

package gf2

func karatsubaWords() int { return portableKaratsubaWords }

func addMul(z, x, y []uint64) { addMulGo(z, x, y) }

func spread(z, x []uint64) { spreadGo(z, x) }
