package matrix

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
)

// For two rows, any set-up would take longer than a short power. If x has the eigenvalues α and β,
// then x^k follows from Lucas's u = (α^k - β^k)/(α - β) and v = α^k + β^k. With q = det^k, their steps are
//
//	k to 2k:      u·v,                   v² - 2q
//	k to k + 1:   u' = (trace·u + v)/2,  trace·u' - 2·det·u

// maxPairBits is the longest power for quickPower, which takes no transforms and heeds no context.
const maxPairBits = 1 << 14

// lucasInWords takes the steps from k = 1 for as long as they cannot overflow. It leaves q below 2^62 in size.
func lucasInWords(next *binary, trace, det int64) (u, v, q int64) {
	size := func(x, y, z int64) int { return bits.Len64(uint64(max(x, -x) | max(y, -y) | max(z, -z))) }
	u, v, q = 1, trace, det
	for room := 61 - 2*size(trace, det, 1); next.bit >= 0; next.advance() {
		switch now := size(u, v, q); {
		case next.byX && now <= room:
			half := (trace*u + v) / 2
			u, v, q = half, trace*half-2*det*u, q*det
		case !next.byX && now <= 31:
			u, v, q = u*v, v*v-2*q, q*q
		default:
			return u, v, q
		}
	}
	return u, v, q
}

func (exact) quickPower(x []*big.Int, n *big.Int) []*big.Int {
	if len(x) != 4 || n.BitLen() > 16 {
		return nil
	}
	entryBits := max(x[0].BitLen(), x[1].BitLen(), x[2].BitLen(), x[3].BitLen())
	if n.Int64()*int64(entryBits+1) > maxPairBits {
		return nil
	}
	scratch := accumulators.Get().(*accumulator)
	defer scratch.release()
	next, calc, spare := binary{n: n, bit: n.BitLen() - 2}, &scratch.calc, &scratch.spare
	trace, det, u, v, twoQ, s, t := &spare[0], &spare[1], &spare[2], &spare[3], &spare[4], &spare[5], &spare[6]
	if entryBits <= 30 {
		a, b, c, d := x[0].Int64(), x[1].Int64(), x[2].Int64(), x[3].Int64()
		uWord, vWord, qWord := lucasInWords(&next, a+d, a*d-b*c)
		trace.SetInt64(a + d)
		det.SetInt64(a*d - b*c)
		u.SetInt64(uWord)
		v.SetInt64(vWord)
		twoQ.SetInt64(2 * qWord)
	} else {
		u.SetInt64(1)
		v.Set(trace.Add(x[0], x[3]))
		twoQ.Lsh(det.Sub(s.Mul(x[0], x[3]), t.Mul(x[1], x[2])), 1)
	}
	for ; next.bit >= 0; next.advance() {
		if next.byX {
			t.Rsh(t.Add(t.Mul(trace, u), v), 1)
			v.Sub(v.Sub(v.Mul(trace, t), s.Mul(det, u)), s)
			s.Mul(twoQ, det)
			u, t, twoQ, s = t, u, s, twoQ
			continue
		}
		if calc.Mul(t, u, v); u.Sign() != v.Sign() {
			t.Neg(t)
		}
		calc.Mul(s, v, v)
		v.Sub(s, twoQ)
		if u, t = t, u; twoQ.BitLen() <= 2 {
			twoQ.Abs(twoQ)
		} else if next.bit > 0 { // the last square of q would not be used
			calc.Mul(s, twoQ, twoQ)
			twoQ.Rsh(s, 1)
		}
	}

	// x^k is u·x plus the multiple of the identity that gives it the trace v.
	result := new(struct {
		z       [4]*big.Int
		entries [4]big.Int
	})
	z := result.z[:]
	for i := range z {
		z[i] = &result.entries[i]
	}
	makeRoom(z, max(len(u.Bits())+arith.Words(entryBits+1), len(v.Bits())))
	z[0].Rsh(t.Add(t.Mul(u, s.Sub(x[0], x[3])), v), 1)
	z[1].Mul(u, x[1])
	z[2].Mul(u, x[2])
	z[3].Sub(v, z[0])
	return z
}
