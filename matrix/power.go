package matrix

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow"
)

// Pow returns x^n. n may have any length. x^0 is the identity, and a negative n
// takes [Algebra.Inverse]. The errors are those of this package, where they apply.
func (a *Algebra[T]) Pow(x Matrix[T], n *big.Int) (Matrix[T], error) {
	return a.PowContext(context.Background(), x, n, nil)
}

// PowContext is [Algebra.Pow] for powers that take long. It returns ctx.Err()
// soon after ctx is done. If progress is not nil it is called after each product,
// with the number done and their total, which may change once if it turns to another method.
func (a *Algebra[T]) PowContext(ctx context.Context, x Matrix[T], n *big.Int, progress func(done, total uint64)) (Matrix[T], error) {
	z, err := a.raise(ctx, x, n, nil, progress)
	if err != nil {
		return Matrix[T]{}, err
	}
	return a.view(z), nil
}

// PowVector returns x^n·v, for a column v. It forms only the squares of x that pay.
// In all else it is like [Algebra.Pow].
func (a *Algebra[T]) PowVector(x Matrix[T], n *big.Int, v []T) ([]T, error) {
	return a.PowVectorContext(context.Background(), x, n, v, nil)
}

// PowVectorContext is [Algebra.PowVector] with the context and progress of [Algebra.PowContext].
func (a *Algebra[T]) PowVectorContext(ctx context.Context, x Matrix[T], n *big.Int, v []T, progress func(done, total uint64)) ([]T, error) {
	if len(v) != a.size {
		return nil, fmt.Errorf("%w: the vector has %d entries, and the algebra %d rows", ErrShape, len(v), a.size)
	}
	return a.raise(ctx, x, n, a.clone(v), progress)
}

// A power is one computation of x^n, or of x^n·v if v is not nil. n is positive.
type power[T any] struct {
	*Algebra[T]
	worker
	x, v []T
	n    *big.Int

	progress    func(done, total uint64)
	done, total uint64
	limit       func(z []T, doublings int) error // may refuse a power of x that is to be raised to 2^doublings or more
}

// A growing semiring has entries that grow. run sets the limit of p, and returns its result.
type growing[T any] interface {
	run(p *power[T]) ([]T, error)
}

// A quick semiring has powers that take less time than to set up for. quickPower returns x^n, for n > 0, or nil if it is not one of them.
type quick[T any] interface {
	quickPower(x []T, n *big.Int) []T
}

// A checked semiring has entries that can overflow. check returns the result z
// as it is, or computed again, or an error.
type checked[T any] interface {
	check(p *power[T], z []T) ([]T, error)
}

func (a *Algebra[T]) raise(ctx context.Context, x Matrix[T], n *big.Int, v []T, progress func(done, total uint64)) ([]T, error) {
	blocks := 1
	if n.Sign() < 0 {
		blocks = 5 // at most rows of twice the length, and the inverse
	}
	if err := a.reserve(ctx, blocks, 0); err != nil {
		return nil, err
	}
	block, err := a.block(x)
	if err == nil && n.Sign() < 0 {
		block, err = a.invert(ctx, block)
	}
	switch {
	case err != nil:
		return nil, err
	case n.Sign() == 0 && v != nil:
		return v, nil
	case n.Sign() == 0 || a.size == 0:
		if err := a.reserve(ctx, 1, 0); err != nil {
			return nil, err
		}
		return a.One().data, nil
	}
	if n.Sign() < 0 {
		n = new(big.Int).Neg(n)
	}
	if q, ok := a.entries.(quick[T]); ok {
		if z := q.quickPower(block, n); z != nil {
			return a.finishQuickly(ctx, z, v, progress)
		}
	}
	p := &power[T]{Algebra: a, worker: worker{ctx: ctx}, x: block, v: v, n: n, progress: progress}
	z, err := p.run()
	if c, ok := a.entries.(checked[T]); ok && err == nil {
		return c.check(p, z)
	}
	return z, err
}

// finishQuickly returns the power z, or z·v, as the work of one step.
func (a *Algebra[T]) finishQuickly(ctx context.Context, z, v []T, progress func(done, total uint64)) ([]T, error) {
	if v != nil {
		column := a.zeros(a.size)
		w := &worker{ctx: ctx}
		if a.entries.mul(w, column, z, v, shape{a.size, a.size, 1}); w.poll() != nil {
			return nil, w.poll()
		}
		z = column
	}
	if progress != nil {
		progress(1, 1)
	}
	return z, ctx.Err()
}

func (p *power[T]) run() ([]T, error) {
	if g, ok := p.entries.(growing[T]); ok {
		return g.run(p)
	}
	if r, ok := p.entries.(residues[T]); ok && p.polynomialWins(r) {
		// See evaluate, whose product of sums has all the baby steps as an operand.
		blocks, operands := 2, 0
		if babies := int(math.Sqrt(float64(p.size))) + 1; p.v == nil {
			blocks, operands = 2*babies+5, babies+2
		}
		if err := p.reserve(p.ctx, blocks, operands); err != nil {
			return nil, err
		}
		if f := p.characteristic(r); f != nil {
			return p.byPolynomial(r, f)
		}
	}
	return p.byProducts()
}

// byProducts uses nothing but products of blocks.
func (p *power[T]) byProducts() ([]T, error) {
	if p.v != nil {
		return p.onVector(p.squarings())
	}
	if window, ok := p.window(); ok {
		return p.byWindow(window)
	}
	return p.byBits(p.startBinary(), p.x)
}

// product sets z = x·y, counts it, and reports whether to stop.
func (p *power[T]) product(z, x, y []T, s shape) error {
	p.entries.mul(&p.worker, z, x, y, s)
	p.count()
	return p.poll()
}

func (p *power[T]) count() {
	if p.done++; p.progress != nil {
		p.progress(p.done, p.total)
	}
}

// A binary walks through the products of the binary method from the left.
type binary struct {
	n   *big.Int
	bit int  // that the next product serves, or -1 after the last
	byX bool // it is by x, and not a square
}

func (b *binary) advance() {
	if b.byX = !b.byX && b.n.Bit(b.bit) == 1; !b.byX {
		b.bit--
	}
}

// startBinary returns the first product of that method, and counts them all.
func (p *power[T]) startBinary() binary {
	p.total = uint64(p.n.BitLen() + onesCount(p.n) - 2)
	return binary{n: p.n, bit: p.n.BitLen() - 2}
}

// byBits goes on from the product next, with the power z so far, in two blocks that take turns. z is x, or one of those.
func (p *power[T]) byBits(next binary, z []T) ([]T, error) {
	if err := p.reserve(p.ctx, min(p.n.BitLen(), 2), 2); err != nil {
		return nil, err
	}
	if p.total == 0 {
		z = p.clone(z)
	}
	var spare []T
	for ; next.bit >= 0; next.advance() {
		y := z
		if next.byX {
			y = p.x
		}
		if spare == nil || &spare[0] == &p.x[0] {
			spare = p.zeros(len(z))
		}
		err := p.product(spare, z, y, p.square())
		if z, spare = spare, z; err == nil && p.limit != nil {
			err = p.limit(z, next.bit)
		}
		if err != nil {
			return nil, err
		}
	}
	return z, p.poll()
}

func onesCount(n *big.Int) (count int) {
	for _, w := range n.Bits() {
		count += bits.OnesCount(uint(w))
	}
	return count
}

// window returns the sliding window with the fewest products, and false if byBits is as good.
func (p *power[T]) window() (binpow.SlidingWindow, bool) {
	// Entries that grow are best multiplied by x itself, and a small matrix is
	// done before a better method could be chosen.
	if p.limit != nil || p.entries.cost(p.square()) < 1000 {
		return binpow.SlidingWindow{}, false
	}
	const maxWidth = 5 // a table of 16 matrices
	var candidates []binpow.Method
	for width := range maxWidth {
		candidates = append(candidates, binpow.SlidingWindow{Width: width + 1})
	}
	window := binpow.Cheapest(p.n, candidates...).(binpow.SlidingWindow)
	return window, window.Width > 1
}

// byWindow runs a window's steps in blocks that it reuses.
func (p *power[T]) byWindow(window binpow.SlidingWindow) ([]T, error) {
	steps, err := window.Steps(p.n)
	if err != nil {
		return nil, err
	}
	if p.progress != nil {
		counts, _ := binpow.Count(window, p.n) // Steps has just taken the same n
		p.total = counts.Total()
	}
	if err := p.reserve(p.ctx, 2+1<<(window.Width-1), 2); err != nil {
		return nil, err
	}
	registers, spare := [32][]T{p.clone(p.x)}, []T(nil)
	for step := range steps {
		if spare == nil {
			spare = p.zeros(len(p.x))
		}
		switch x := registers[step.X]; step.Op {
		case binpow.Copy:
			p.entries.assign(spare, x)
		case binpow.Square:
			err = p.product(spare, x, x, p.square())
		default:
			err = p.product(spare, x, registers[step.Y], p.square())
		}
		if err != nil {
			return nil, err
		}
		registers[step.Z], spare = spare, registers[step.Z]
	}
	return registers[0], nil
}

// squarings returns how many squarings onVector should make. One more would halve what
// is left of the exponent, and must cost less than the products with v that it saves.
func (p *power[T]) squarings() int {
	worth := 2 * p.entries.cost(p.square()) / p.entries.cost(shape{p.size, p.size, 1})
	return max(p.n.BitLen()-1-int(math.Log2(worth)), 0)
}

// onVector goes right to left, and then multiplies v by the last square as often as is left.
func (p *power[T]) onVector(squarings int) ([]T, error) {
	left := new(big.Int).Rsh(p.n, uint(squarings)).Uint64()
	p.total = uint64(squarings) + left
	for i := range squarings {
		p.total += uint64(p.n.Bit(i))
	}
	if err := p.reserve(p.ctx, min(squarings, 2), min(squarings, 1)+1); err != nil {
		return nil, err
	}
	x, nextX, v, nextV := p.x, []T(nil), p.clone(p.v), p.zeros(p.size)
	apply := func(times uint64) (err error) {
		for ; times > 0 && err == nil; times-- {
			err = p.product(nextV, x, v, shape{p.size, p.size, 1})
			v, nextV = nextV, v
		}
		return err
	}
	for i := range squarings {
		if i < 2 { // x itself is only to be read
			nextX = p.zeros(len(x))
		}
		err := apply(uint64(p.n.Bit(i)))
		if err == nil {
			err = p.product(nextX, x, x, p.square())
		}
		if x, nextX = nextX, x; err == nil && p.limit != nil {
			err = p.limit(x, p.n.BitLen()-2-i)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := apply(left); err != nil {
		return nil, err
	}
	return v, nil
}
