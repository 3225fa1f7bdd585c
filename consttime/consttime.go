// Package consttime computes x^y mod m on secret values.
//
// [Exp] and [ModInverse] stand in for the methods of [math/big.Int], under any modulus:
//
//	z.Exp(x, y, m)            // before
//	consttime.Exp(z, x, y, m) // after
//
// They show what a big.Int itself does: signs, and lengths in words. Where the powers are
// related, there is a faster call:
//
//	[Cache.Exp]            public bases that recur, and Paillier's N²
//	[Modulus.MultiExpBig]  a product of powers
//	[NewFactored]          a modulus whose prime factors are known
//	[Batch]                any independent powers
//
// The calls on big-endian bytes hide a number's true length too, since it may have leading
// zeros. So pad a secret to a fixed length, as [math/big.Int.FillBytes] does. A base may be of
// any length, and a result is as long as the modulus, which must be odd except in [Inverse].
//
// Time, branches and memory addresses depend on those lengths, and on whether a call fails. They
// depend on nothing else of the base, the exponent or the modulus, in set-up and conversions too,
// unless a function says so. No argument but the destination z is changed, and scratch memory is wiped.
//
// docs/security.md in the repository says how this was tested and what it leaves open.
package consttime

import (
	"context"
	"errors"
	"fmt"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/internal/secret"
)

var (
	// ErrEvenModulus reports a modulus that is even, zero or empty.
	ErrEvenModulus = errors.New("consttime: the modulus is not odd")
	// ErrNoInverse reports that a number to be inverted, or raised to a
	// negative power, shares a factor with the modulus. It is [binpow.ErrNoInverse].
	ErrNoInverse = binpow.ErrNoInverse
	// ErrArgument reports an exponent past its stated bound or past 2^27 bytes, a
	// negative bound, lists that differ in length, or another fault that a function names.
	ErrArgument = errors.New("consttime: invalid argument")

	errLength = fmt.Errorf("%w: a length is out of range", ErrArgument)
)

// A Modulus is an odd modulus, prepared for use. It is immutable, and safe for
// concurrent use. It holds the modulus until the garbage collector frees it.
//
// The methods of a Modulus that did not come from [NewModulus] return [ErrEvenModulus].
type Modulus struct {
	moduli *secret.Moduli
	size   int
}

// NewModulus prepares m. Only its length is public, and that it is odd.
func NewModulus(m []byte) (*Modulus, error) {
	if !isOdd(m) {
		return nil, ErrEvenModulus
	}
	mod := &Modulus{size: len(m)}
	secret.Do(func(w *secret.Workspace) { mod.moduli = secret.NewModuli(w.FromBytes(m, 0)) })
	return mod, nil
}

// NewSquareModulus prepares n², for an odd n, as Paillier's cryptosystem needs. Only the length
// of n is public, and that the modulus is a square. Its size is twice that length.
//
// For n of about 1000 to 8500 bits, long powers work on two digits in base n, which is faster.
func NewSquareModulus(n []byte) (*Modulus, error) {
	if !isOdd(n) {
		return nil, ErrEvenModulus
	}
	mod := &Modulus{size: 2 * len(n)}
	secret.Do(func(w *secret.Workspace) { mod.moduli = w.NewSquare(w.FromBytes(n, 0)) })
	return mod, nil
}

func isOdd(m []byte) bool { return len(m) > 0 && m[len(m)-1]&1 == 1 }

// Size returns the length of the modulus as it was given, and so of every result.
func (m *Modulus) Size() int { return m.size }

func (m *Modulus) missing() bool { return m == nil || m.moduli == nil }

// run calls work under m, for about the given number of products.
func (m *Modulus) run(products int, work func(w *secret.Workspace) error) (err error) {
	if m.missing() {
		return ErrEvenModulus
	}
	m.moduli.Do(products, func(w *secret.Workspace) { err = work(w) })
	return err
}

// compute is run for work that returns an element, whose number is the result.
func (m *Modulus) compute(products int, work func(w *secret.Workspace) (secret.Element, error)) (z []byte, err error) {
	err = m.run(products, func(w *secret.Workspace) error {
		x, err := work(w)
		if err == nil {
			z = secret.Bytes(w.Residue(x), m.size)
		}
		return err
	})
	return z, err
}

func enter(w *secret.Workspace, x []byte) secret.Element { return w.Enter(w.FromBytes(x, 0)) }

// maxLen is the longest exponent, in bytes. It keeps the position of a bit within an int.
const maxLen = 1 << 27

// bitsIn returns the length of the exponents together, up to that of the longest one allowed.
func bitsIn(ys ...[]byte) int {
	size := 0
	for _, y := range ys {
		size = min(size+min(len(y), maxLen), maxLen)
	}
	return 8 * size
}

func power(w *secret.Workspace, x, y []byte) (secret.Power, error) {
	if len(y) > maxLen {
		return secret.Power{}, errLength
	}
	return powerOf(enter(w, x), w.FromBytes(y, 0), 8*len(y)), nil
}

// Exp returns x^y mod m, by fixed windows with a scan of the whole table for
// each. 0^0 is 1. The lengths of x, y and m are public.
func (m *Modulus) Exp(x, y []byte) ([]byte, error) {
	return m.ExpContext(context.Background(), x, y, nil)
}

// ExpContext is [Modulus.Exp] for powers that take long. After each window it
// calls progress, if that is not nil, with the bits of y done and their total,
// and returns ctx.Err() if ctx is done.
func (m *Modulus) ExpContext(ctx context.Context, x, y []byte, progress func(done, total uint64)) ([]byte, error) {
	return m.compute(bitsIn(y), func(w *secret.Workspace) (secret.Element, error) {
		w.Watch(ctx, progress)
		p, err := power(w, x, y)
		if err != nil {
			return nil, err
		}
		z := w.Raise(p)
		return z, ctx.Err()
	})
}

// ExpLadder is [Modulus.Exp] by Montgomery's ladder. It needs no table, which
// would take up to 64 times the memory of the modulus, and takes nearly twice as
// long. The lengths of x, y and m are public.
func (m *Modulus) ExpLadder(x, y []byte) ([]byte, error) {
	return m.compute(bitsIn(y), func(w *secret.Workspace) (secret.Element, error) {
		p, err := power(w, x, y)
		if err != nil {
			return nil, err
		}
		return w.Ladder(p), nil
	})
}

// MultiExp returns the product of xs[i]^ys[i] mod m, such as the two-base
// g^a·h^b. The terms share their squarings. The number of terms and all lengths
// are public. It returns [ErrArgument] if the lists differ in length.
func (m *Modulus) MultiExp(xs, ys [][]byte) ([]byte, error) {
	return m.compute(bitsIn(ys...), func(w *secret.Workspace) (secret.Element, error) {
		if len(xs) != len(ys) {
			return nil, errLength
		}
		powers := make([]secret.Power, len(xs))
		for i := range powers {
			var err error
			if powers[i], err = power(w, xs[i], ys[i]); err != nil {
				return nil, err
			}
		}
		return w.Raise(powers...), nil
	})
}

// Mul returns x·y mod m. The lengths of x, y and m are public.
func (m *Modulus) Mul(x, y []byte) ([]byte, error) {
	if m.missing() {
		return nil, ErrEvenModulus
	}
	var z []byte
	secret.Do(func(w *secret.Workspace) { z = secret.Bytes(w.MulBytes(m.moduli, x, y), m.size) })
	return z, nil
}
