package modexp

import (
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/mont"
)

// A ring multiplies elements of some fixed length, in a form of its own. It is
// a mont.Ring or a lowRing.
type ring interface {
	mont.Multiplier
	Run(z, table []big.Word, program []mont.Step)
	Len() int
	Enter(z []big.Word, x *big.Int, calc *arith.Calculator)
}

// A lowRing is the integers mod 2^twos. An element has just enough words for
// them, and any bits above are rubbish.
type lowRing struct {
	twos             int
	product, scratch []big.Word
}

func (r *lowRing) init(twos int, arena *arith.Arena) {
	n := arith.Words(twos)
	*r = lowRing{twos, arena.Take(n), arena.Take(arith.ScratchLen(n))}
}

func (r *lowRing) Len() int { return len(r.product) }

func (r *lowRing) Enter(z []big.Word, x *big.Int, _ *arith.Calculator) { arith.Set(z, x.Bits()) }

func (r *lowRing) Leave(z *big.Int, x []big.Word) {
	zs := arith.Resize(z, len(x))
	copy(zs, x)
	zs[len(zs)-1] &= ^big.Word(0) >> (len(zs)*arith.WordBits - r.twos)
	z.SetBits(zs)
}

func (r *lowRing) Mul(z, x, y []big.Word) {
	switch len(z) {
	case 1:
		z[0] = x[0] * y[0]
	case 2:
		hi, lo := bits.Mul(uint(x[0]), uint(y[0]))
		z[0], z[1] = big.Word(lo), big.Word(hi)+x[0]*y[1]+x[1]*y[0]
	default:
		arith.MulLow(r.product, x, y, r.scratch)
		copy(z, r.product)
	}
}

func (r *lowRing) Sqr(z, x []big.Word) {
	if len(z) <= 2 {
		r.Mul(z, x, x)
		return
	}
	arith.SqrLow(r.product, x, r.scratch)
	copy(z, r.product)
}

func (r *lowRing) Run(z, table []big.Word, program []mont.Step) { mont.Interpret(r, z, table, program) }
