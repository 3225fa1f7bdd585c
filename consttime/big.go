package consttime

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/secret"
)

// ExpBig sets z = x^y mod m and returns z, which may be nil or an argument. Both
// x and y may be negative. It returns [ErrArgument] unless |y| < 2^expBits, and
// [ErrNoInverse] if y is negative and x has no inverse.
//
// The length of m is public, and expBits, and the length of x if that is more.
// The work is the same for either sign. But a big.Int drops leading zero words and
// keeps its sign as a bool, so copying x and y in and z out takes nanoseconds
// that depend on those. [Modulus.Exp] has no such gap.
func (m *Modulus) ExpBig(z, x, y *big.Int, expBits int) (*big.Int, error) {
	result, err := m.compute(max(expBits, 0), func(w *secret.Workspace) (secret.Element, error) {
		if expBits < 0 || expBits > 8*maxLen || len(y.Bits()) > arith.Words(expBits) {
			return nil, errLength
		}
		ys := w.Number(y.Bits(), arith.Words(expBits)+1)
		if !arith.ZeroMask(arith.WordAt(ys, expBits)).Reveal() {
			return nil, errLength
		}

		base := w.Enter(w.Number(x.Bits(), max(len(x.Bits()), w.Words())))
		opposite := w.SubMod(w.Number(nil, w.Words()), w.Leave(base)[0], w.Value(0))
		negative(x).Assign(base, w.Enter(opposite))
		return raiseSigned(w, powerOf(base, ys, expBits), negative(y))
	})
	if err != nil {
		return nil, err
	}
	defer clear(result)
	if z == nil {
		z = new(big.Int)
	}
	return z.SetBytes(result), nil
}

func negative(x *big.Int) arith.Mask { return arith.Mask(x.Sign() >> 1) }
