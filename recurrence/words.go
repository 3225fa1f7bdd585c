package recurrence

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/matrix"
	"github.com/binpow/binpow/mod64"
)

// words is the integers mod one word. It serves one computation at a time.
type words struct {
	arith.Reducer

	// What halve keeps from step to step, for products of len(whole) coefficients.
	plan            *ntt.Plan
	p, q, reflected ntt.Spectrum
	whole           []uint64
}

func newWords(m uint64) *words { return &words{Reducer: arith.NewReducer(m)} }

func (r *words) fromInt(x *big.Int) uint64 { return mod64.ReduceBig(orZero(x), r.M) }
func (r *words) toInt(x uint64) *big.Int   { return new(big.Int).SetUint64(x) }
func (r *words) isZero(x uint64) bool      { return x == 0 }
func (r *words) sub(x, y uint64) uint64    { return r.Sub(x, y) }
func (r *words) quo(x, y uint64) uint64    { return r.Mul(x, mod64.Exp(y, r.M-2, r.M)) }
func (r *words) dot(x, y []uint64) uint64  { return r.Dot(x, y) }
func (r *words) check(...[]uint64) error   { return nil }

func (r *words) product(x, y []uint64) []uint64 { return ntt.Mul(r.M, x, y) }
func (r *words) subMul(z, x []uint64, c uint64) { r.SubMul(z, x, c) }

func (r *words) matrices(size int) (*matrix.Algebra[uint64], error) { return matrix.Mod64(size, r.M) }

// halve takes three transforms and a half, since that of q gives that of q(-t).
func (r *words) halve(p, q []uint64, parity, keep int) (_, _ []uint64) {
	if len(q) < ntt.Threshold(r.M) {
		return halveByParts(r, p, q, parity, keep)
	}
	if length := 2 * len(q); length != len(r.whole) {
		r.plan, r.whole = ntt.NewPlan(r.M, length), make([]uint64, length)
		r.p, r.q, r.reflected = r.plan.NewSpectrum(), r.plan.NewSpectrum(), r.plan.NewSpectrum()
	}
	r.plan.Forward(r.q, q)
	r.plan.Reflect(r.reflected, r.q)
	r.plan.Mul(r.q, r.q, r.reflected)
	q = cut(q, keep)
	r.plan.InverseEven(q, r.q)

	r.plan.Forward(r.p, p)
	r.plan.Mul(r.p, r.p, r.reflected)
	p = cut(p, keep)
	r.plan.Inverse(r.whole[:2*len(p)], r.p)
	for i := range p {
		p[i] = r.whole[2*i+parity]
	}
	return p, q
}
