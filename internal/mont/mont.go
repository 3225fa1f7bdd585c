// Package mont is Montgomery arithmetic mod an odd number: one contract, and a
// kernel for each kind of processor and size of modulus.
//
// A kernel has a power of two R > m, and holds x as an element congruent to
// x·R mod m, in a layout of its own. The product of two elements divided by R
// is then the element of the product, and dividing by R mod m needs no long
// division. A number enters that form once and leaves it once. In between it
// need not be fully reduced, so elements must not be compared.
//
// Montgomery, "Modular multiplication without trial division", 1985.
package mont

import (
	"math/big"

	"github.com/binpow/binpow/internal/arith"
)

// A Word is one word of an element.
type Word = arith.Word

// A kernel is one way to compute Montgomery products. Its mul and sqr accept a
// destination that is one of the operands.
type kernel interface {
	// prepare fills in the fields of m that follow m.kernel, with memory from arena.
	// It leaves no trace of a secret m in calc.
	prepare(m *Modulus, arena *arith.Arena, calc *arith.Calculator)
	// pack lays x < R out as an element, without scaling it.
	pack(z, x []Word)
	// unpack undoes pack, for a value that fits in z.
	unpack(z, x []Word)
	// mul sets z = x·y/R mod m.
	mul(r *Ring, z, x, y []Word)
	// sqr sets z = x²/R mod m.
	sqr(r *Ring, z, x []Word)
}

// A generalKernel can also serve a Team. Its product by 1 is at most m.
type generalKernel interface {
	kernel
	// sub sets z = x - c mod m, for c < m. Its time does not depend on them.
	sub(r *Ring, z, x, c []Word)
	// speedup is Speedup for a modulus of so many words.
	speedup(words float64) float64
}

// A Modulus holds the constants for one odd modulus. Once set up, it can serve
// any number of Rings at once.
type Modulus struct {
	value  big.Int // unset in a Team
	words  []Word
	bits   int // at least the length of the value
	secret bool
	kernel kernel

	size       int    // words in an element
	rBits      int    // log2 R
	scratchLen int    // words that a product needs
	k0, k1     Word   // the lowest words of -1/m, for the kernels that use them
	constants  []Word // in a generalKernel, these start with m as an element

	rr []Word // R² mod m, packed; nil unless PrepareForReuse was called
}

// Init sets m up for the odd number value > 1, on the kernel that is soonest
// done with about so many products. m is valid until arena is reset.
func (m *Modulus) Init(value *big.Int, products int, arena *arith.Arena, calc *arith.Calculator) {
	m.init(kernelForProducts(value.BitLen(), products), value, arena, calc)
}

func (m *Modulus) init(k kernel, value *big.Int, arena *arith.Arena, calc *arith.Calculator) {
	m.value.Abs(value)
	m.words, m.bits, m.kernel, m.rr = m.value.Bits(), value.BitLen(), k, nil
	if observer != nil {
		m.kernel = observedKernel{k}
	}
	k.prepare(m, arena, calc)
}

// PrepareForReuse spends a division now, so that Enter needs only a product.
func (m *Modulus) PrepareForReuse(arena *arith.Arena, calc *arith.Calculator) {
	rr := new(big.Int)
	calc.Mod(rr, rr.SetBit(rr, 2*m.rBits, 1), &m.value)
	m.rr = arena.Take(m.size)
	m.kernel.pack(m.rr, rr.Bits())
}

// Value returns the modulus, which the caller must not change.
func (m *Modulus) Value() *big.Int { return &m.value }

// Len returns the number of words in an element.
func (m *Modulus) Len() int { return m.size }

// A Ring is a Modulus with the scratch that one goroutine needs to work in it.
type Ring struct {
	*Modulus
	scratch []Word
	spare   []Word // one element
	shifted big.Int
}

// Init points r at m. r is valid until arena is reset.
func (r *Ring) Init(m *Modulus, arena *arith.Arena) {
	r.Modulus, r.scratch, r.spare = m, arena.Take(m.scratchLen), arena.Take(m.size)
}

// Enter sets z to the element of |x|. Its time depends on x and the modulus.
func (r *Ring) Enter(z []Word, x *big.Int, calc *arith.Calculator) {
	t := &r.shifted
	if r.rr != nil {
		calc.Mod(t, x, &r.value)
		r.kernel.pack(z, t.Bits())
		r.Mul(z, z, r.rr)
		return
	}
	calc.Mod(t, t.Lsh(x, uint(r.rBits)), &r.value)
	r.kernel.pack(z, t.Bits())
}

// Leave sets z to the number in [0, m) that the element x stands for. Its time
// depends on that number.
func (r *Ring) Leave(z *big.Int, x []Word, calc *arith.Calculator) {
	clear(r.spare)
	r.spare[0] = 1
	r.Mul(r.spare, x, r.spare)
	zs := arith.Resize(z, arith.Words(r.rBits))
	r.kernel.unpack(zs, r.spare)
	calc.Mod(z, z.SetBits(zs), &r.value)
}

// Mul sets z to the element of the product of x and y. z may be either.
func (r *Ring) Mul(z, x, y []Word) { r.kernel.mul(r, z, x, y) }

// Sqr sets z to the element of the square of x. z may be x.
func (r *Ring) Sqr(z, x []Word) { r.kernel.sqr(r, z, x) }
