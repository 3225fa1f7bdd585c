//go:build !amd64 || purego

package mont

func (m Modulus64) expOdd(x uint64, y []Word) uint64 { return m.expOddGo(x, y) }
