// Package powers has the loops that public and secret powers share. Which steps
// they take never depends on the bits of an exponent, only on what the caller
// declares about it. The two differ in their Ring, and in how they read a table.
package powers

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/ring"
)

// A Table holds numbered elements.
type Table interface {
	// Store sets an entry to x.
	Store(entry int, x ring.Element)
	// Load returns an element that takes each lane from the entry that its digit
	// names. It is valid until the next call on any table of the same Ring.
	Load(digits *ring.Digits) ring.Element
}

// A Power is a base, and an exponent for each lane of a Ring.
type Power struct {
	Base ring.Element
	Exps [][]ring.Word
	// Bits is public. The exponents are below 2^Bits.
	Bits int
	// Union is public too. If it is not nil, it has a one wherever any exponent has.
	Union []ring.Word
	// Table has room for an entry for each digit.
	Table Table
}

// MaxWidth is the widest window. A wider one could save 1%, for twice the cache.
const MaxWidth = 6

// widestWindow is its squarings, and then its product.
var widestWindow = [MaxWidth + 1]ring.Step{MaxWidth: ring.MulBy(0)}

// ByFixedWindows sets z to the product of the powers. z must not be a base. A
// window is a digit of width bits, and costs width squarings and a product for
// each power, even if the digit is 0, unless Bits or Union say that it is.
//
// After each window it tells proceed how many bits are done, and while it fills
// the tables it passes 0. If proceed returns false it stops, and z means nothing.
func ByFixedWindows(r ring.Ring, z ring.Element, powers []Power, width int, mem *ring.Memory, proceed func(done int) bool) {
	r.One(z)
	length := 0
	for _, p := range powers {
		length = max(length, p.Bits)
		if !Fill(r, p, z, 1<<width, mem, proceed) {
			return
		}
	}

	// Each exponent's next digits wait in a word of their own, highest first.
	ahead, digits := mem.Take(len(powers)*ring.LaneCount), (*ring.Digits)(mem.Take(ring.LaneCount))
	started, waiting, window := false, 0, widestWindow[MaxWidth-width:]
	for left := (length + width - 1) / width; left > 0; left, waiting = left-1, waiting-1 {
		if waiting == 0 {
			waiting = min(left, arith.WordBits/width)
			for i, p := range powers {
				for lane, y := range p.Exps {
					ahead[i*ring.LaneCount+lane] = arith.WordAt(y, (left-waiting)*width) << (arith.WordBits - waiting*width)
				}
			}
		}
		position, squared := (left-1)*width, !started
		for i := range powers {
			p := &powers[i]
			next := ahead[i*ring.LaneCount:][:len(p.Exps)]
			for lane, w := range next {
				digits[lane], next[lane] = w>>(uint(-width)%arith.WordBits), w<<(uint(width)%arith.WordBits)
			}
			if position >= p.Bits || p.Union != nil && arith.WordAt(p.Union, position)&(1<<width-1) == 0 {
				continue
			}
			factor := p.Table.Load(digits) // first, so that the squarings hide its misses in the cache
			switch {
			case !started:
				copy(z, factor)
			case !squared:
				r.Run(z, factor, window)
			default:
				r.Mul(z, z, factor)
			}
			started, squared = true, true
		}
		if !squared {
			r.Run(z, z, window[:width])
		}
		if !proceed(length - position) {
			return
		}
	}
}

// Fill stores the powers of p's base from 0 to count - 1, for count ≥ 2. Each even
// one is a square, which is cheaper than a product. It passes 0 to proceed now and then, and reports whether it finished.
func Fill(r ring.Ring, p Power, one ring.Element, count int, mem *ring.Memory, proceed func(done int) bool) bool {
	odd, square, even := mem.Number(p.Base, r.Len()), mem.Take(r.Len()), mem.Take(r.Len())
	storeWithSquares := func(i int, x ring.Element) {
		for p.Table.Store(i, x); 2*i < count; i, x = 2*i, even {
			r.Sqr(even, x)
			p.Table.Store(2*i, even)
		}
	}
	p.Table.Store(0, one)
	p.Table.Store(1, odd)
	if count > 2 {
		r.Sqr(square, odd)
		storeWithSquares(2, square)
	}
	for i := 3; i < count; i += 2 {
		r.Mul(odd, odd, square)
		if storeWithSquares(i, odd); !proceed(0) {
			return false
		}
	}
	return true
}
