package evm

import (
	"math/big"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/calldata"
	"github.com/binpow/binpow/modexp"
)

// operands are pooled, so that a call allocates only its output.
type operands struct{ base, exp, mod, result big.Int }

var pool = sync.Pool{New: func() any { return new(operands) }}

// power returns the output of a call whose lengths were checked.
func power(c *calldata.Call) []byte {
	output := make([]byte, c.Mod.Len.Uint64())
	// Past this test the input reaches the modulus, so it holds the whole base and exponent.
	if len(c.Mod.Data) == 0 {
		return output
	}
	o := pool.Get().(*operands)
	defer pool.Put(o)
	if setBytes(&o.mod, c.Mod.Data).Sign() == 0 {
		return output
	}
	if padding := c.Mod.Padding(); padding > 0 {
		o.mod.Lsh(&o.mod, 8*uint(padding))
	}
	modexp.Exp(&o.result, setBytes(&o.base, c.Base.Data), setBytes(&o.exp, c.Exp.Data), &o.mod)
	arith.ToBytes(output, o.result.Bits())
	return output
}

func setBytes(z *big.Int, data []byte) *big.Int {
	words := arith.Resize(z, (len(data)+arith.WordBytes-1)/arith.WordBytes)
	arith.FromBytes(words, data)
	return z.SetBits(words)
}
