package exact

import (
	"math/big"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/fft"
	"github.com/binpow/binpow/internal/ntt"
)

// bufferWords is the length of the longest product that an accumulator makes in its own memory.
const bufferWords = 1024

// An accumulator holds a power as it grows. Accumulators are pooled, so that a short power allocates nothing.
type accumulator struct {
	words []arith.Word // the number, which is not zero; in a buffer if it is short

	buffers [2][bufferWords]arith.Word
	next    int // the buffer that words is not in
	scratch []arith.Word
	short   int // the length of factor below which package arith multiplies best
	squarer ntt.Squarer

	base, inverse, rest big.Int
	view                big.Int // of other words
	float               big.Float
}

var accumulators = sync.Pool{New: func() any {
	a := &accumulator{scratch: make([]arith.Word, arith.ScratchLen(bufferWords/2)), short: 8}
	if cpu.Scalar {
		a.short = fft.MinWords()
	}
	return a
}}

func newAccumulator() *accumulator { return accumulators.Get().(*accumulator) }

// release returns a to the pool, without any long numbers that it has held.
func (a *accumulator) release() {
	if a.squarer.Bits != 0 || max(cap(a.words), cap(a.base.Bits())) > bufferWords {
		a.squarer, a.float = ntt.Squarer{}, big.Float{}
		a.base, a.inverse, a.rest, a.view = big.Int{}, big.Int{}, big.Int{}, big.Int{}
	}
	a.words = nil
	accumulators.Put(a)
}

// take returns the first n ≤ bufferWords words of the buffer that is free.
func (a *accumulator) take(n int) []arith.Word {
	a.next ^= 1
	return a.buffers[a.next^1][:n]
}

// set sets the number to a copy of x.
func (a *accumulator) set(x []arith.Word) { a.words = append(a.take(0), x...) }

// moveTo sets z to the number, which a no longer needs.
func (a *accumulator) moveTo(z *big.Int) {
	if len(a.words) > bufferWords {
		z.SetBits(a.words)
	} else {
		z.SetBits(append(z.Bits()[:0], a.words...))
	}
}

func (a *accumulator) square() {
	n := len(a.words)
	if n >= min(a.short, bufferWords/2) {
		z := new(big.Int).SetBits(a.words)
		a.squarer.Square(z)
		a.words = z.Bits()
		return
	}
	z := a.take(2 * n)
	arith.Sqr(z, a.words, a.scratch)
	a.words = trimmed(z)
}

// multiply multiplies the number by y, whose top word is not zero.
func (a *accumulator) multiply(y []arith.Word) {
	x := a.words
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) >= a.short || len(x)+len(y) > bufferWords {
		a.words = ntt.MulInt(new(big.Int), new(big.Int).SetBits(x), new(big.Int).SetBits(y)).Bits()
		return
	}
	z := a.take(len(x) + len(y))
	arith.MulUneven(z, x, y, a.scratch)
	a.words = trimmed(z)
}

// trimmed returns a product without its top word, if that is zero.
func trimmed(z []arith.Word) []arith.Word {
	if z[len(z)-1] == 0 {
		return z[:len(z)-1]
	}
	return z
}
