package consttime

import (
	"fmt"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/secret"
)

// Inverse returns 1/x mod m, or [ErrNoInverse]. The modulus may be prime or not.
// The lengths of x and m are public, and whether there is an inverse.
func (m *Modulus) Inverse(x []byte) (z []byte, err error) {
	err = m.run(1, func(w *secret.Workspace) error {
		inverse, exists := w.Inverse(w.Residue(enter(w, x)), w.Value(0))
		if !exists.Reveal() {
			return ErrNoInverse
		}
		z = secret.Bytes(inverse, m.size)
		return nil
	})
	return z, err
}

func invert(w *secret.Workspace, x secret.Element) (secret.Element, arith.Mask) {
	z, exists := w.Inverse(w.Residue(x), w.Value(0))
	return w.Enter(z), exists
}

// IsUnit reports whether x shares no factor with m, and so has an inverse. It takes about half
// the time of [Modulus.Inverse]. The lengths of x and m are public, and the answer.
func (m *Modulus) IsUnit(x []byte) (unit bool, err error) {
	err = m.run(1, func(w *secret.Workspace) error {
		unit = w.Coprime(w.Residue(enter(w, x)), w.Value(0)).Reveal()
		return nil
	})
	return unit, err
}

// ExpSigned returns x^y mod m if negative is 0, and x^-y if it is 1. The work is the same for
// either, so the sign is secret too. Any other value of negative gives [ErrArgument].
//
// It returns [ErrNoInverse] if the exponent is below 0 and x has no inverse. So for such an x,
// whether the call fails shows the sign. Check a stranger's x with [Modulus.IsUnit] first.
func (m *Modulus) ExpSigned(x, y []byte, negative int) ([]byte, error) {
	return m.compute(bitsIn(y), func(w *secret.Workspace) (secret.Element, error) {
		if negative&^1 != 0 {
			return nil, fmt.Errorf("%w: the sign is neither 0 nor 1", ErrArgument)
		}
		p, err := power(w, x, y)
		if err != nil {
			return nil, err
		}
		return raiseSigned(w, p, arith.MaskOf(secret.Word(negative))&^arith.ZeroMask(p.Exps[0]...))
	})
}

// raiseSigned returns the power, or its inverse if the mask is set. It destroys the base.
func raiseSigned(w *secret.Workspace, p secret.Power, negative arith.Mask) (secret.Element, error) {
	inverse, exists := invert(w, p.Base)
	if (negative &^ exists).Reveal() {
		return nil, ErrNoInverse
	}
	negative.Assign(p.Base, inverse)
	return w.Raise(p), nil
}

// Inverse returns 1/x mod m, as long as m, or [ErrNoInverse]. Here m may be even, as the order
// of a group often is. Only the lengths are public, and whether there is an inverse. It returns
// [ErrArgument] if m is zero or empty.
//
// For an odd m, [Modulus.Inverse] is faster.
func Inverse(x, m []byte) (z []byte, err error) {
	secret.Do(func(w *secret.Workspace) {
		ms := w.FromBytes(m, 0)
		if arith.ZeroMask(ms...).Reveal() {
			err = fmt.Errorf("%w: the modulus is zero", ErrArgument)
		} else if inverse, exists := w.InverseAny(w.FromBytes(x, 0), ms); exists.Reveal() {
			z = secret.Bytes(inverse, len(m))
		} else {
			err = ErrNoInverse
		}
	})
	return z, err
}
