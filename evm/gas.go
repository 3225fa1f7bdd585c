package evm

import (
	"math"
	"math/bits"

	"github.com/binpow/binpow/internal/calldata"
)

// gas is the complexity of a product times the number of iterations, scaled.
func (f Fork) gas(c *calldata.Call) uint64 {
	// Any x from 2^64 up costs more than a uint64 holds, in every fork.
	x := max(c.Base.Len.Uint64(), c.Mod.Len.Uint64())
	words := calldata.Widen(x/8 + min(x%8, 1))
	switch f {
	case Byzantium:
		return byzantiumComplexity(x).Times(iterations(&c.Exp, 8)).Over(20).Uint64()
	case Berlin:
		return max(words.Times(words).Times(iterations(&c.Exp, 8)).Over(3).Uint64(), 200)
	case Osaka:
		complexity := calldata.Widen(16)
		if x > 32 {
			complexity = words.Times(words.Plus(words))
		}
		return max(complexity.Times(iterations(&c.Exp, 16)).Uint64(), 500)
	}
	return math.MaxUint64
}

func byzantiumComplexity(x uint64) calldata.Wide {
	switch {
	case x <= 64:
		return calldata.Widen(x * x)
	case x <= 1024:
		return calldata.Widen(x*x/4 + 96*x - 3072)
	}
	wide := calldata.Widen(x)
	return wide.Times(wide).Over(16).Plus(wide.Times(calldata.Widen(480))).Minus(199680)
}

// headLen is how much of the exponent is priced by its value. Later bytes are
// priced by their number.
const headLen = 32

func iterations(exp *calldata.Operand, perByte uint64) calldata.Wide {
	n := exp.Len.Minus(headLen).Times(calldata.Widen(perByte)).Plus(calldata.Widen(headTopBit(exp)))
	if n.Uint64() == 0 {
		return calldata.Widen(1)
	}
	return n
}

// headTopBit returns the position of the highest set bit of the number that the
// exponent's first headLen bytes make, or 0 if there is none.
func headTopBit(exp *calldata.Operand) uint64 {
	n := int(min(exp.Len.Uint64(), headLen))
	for i, b := range exp.Data[:min(n, len(exp.Data))] {
		if b != 0 {
			return uint64(8*(n-1-i) + bits.Len8(b) - 1)
		}
	}
	return 0
}
