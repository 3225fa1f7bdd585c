package recurrence

import (
	"context"
	"math/big"

	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/oneword"
	"github.com/binpow/binpow/internal/polynomial"
	"github.com/binpow/binpow/matrix"
	"github.com/binpow/binpow/mod64"
)

// words is the integers mod one word.
type words struct{ oneword.Reducer }

func newWords(m uint64) *words { return &words{oneword.NewReducer(m)} }

func (r *words) fromInt(x *big.Int) uint64 {
	if x = orZero(x); x.IsUint64() {
		return r.Word(x.Uint64())
	}
	return mod64.ReduceBig(x, r.M)
}

func (r *words) toInt(x uint64) *big.Int                       { return new(big.Int).SetUint64(x) }
func (r *words) toInts(x []uint64) []*big.Int                  { return oneword.Ints(x) }
func (r *words) isZero(x uint64) bool                          { return x == 0 }
func (r *words) sub(x, y uint64) uint64                        { return r.Sub(x, y) }
func (r *words) mul(x, y uint64) uint64                        { return r.Mul(x, y) }
func (r *words) dot(x, y []uint64) uint64                      { return r.Dot(x, y) }
func (r *words) check(context.Context, int, ...[]uint64) error { return nil }

func (r *words) product(x, y []uint64) []uint64 { return ntt.Mul(r.M, x, y) }
func (r *words) subMul(z, x []uint64, c uint64) { r.SubMul(z, x, c) }

func (r *words) inverse(x uint64) uint64 {
	z, _ := oneword.Inverse(x, r.M)
	return z
}

func (r *words) mulColumns(matrix [2]pair[uint64], columns []pair[uint64]) {
	ntt.MulColumns(r.M, matrix, columns)
}

func (r *words) matrices(size int) (*matrix.Algebra[uint64], error) { return matrix.Mod64(size, r.M) }

func (r *words) fastest(d int) Method {
	if polynomial.PrefersHalving(r.M, d) {
		return BostanMori
	}
	return Kitamasa
}

func (r *words) fraction(init, q []uint64) fraction[uint64] {
	if len(init) < polynomial.TransformOrder(r.M) {
		return newByParts(r, init, q)
	}
	return byTransforms{ntt.NewFraction(r.M, init, q)}
}

type byTransforms struct{ *ntt.Fraction }

func (f byTransforms) first() uint64 { return f.Numerator() }

func (f byTransforms) halve(_ context.Context, parity, keep int) error {
	f.Halve(parity, keep)
	return nil
}
