// Package perm composes, inverts and raises permutations, and reads and writes
// them in one-line and cycle notation.
//
// A permutation is a function on 0, 1, 2, …, and products are composed as
// functions are, from right to left: p·q takes i to p(q(i)).
package perm

import (
	"errors"
	"fmt"
	"slices"
)

var (
	// ErrNotPermutation reports an entry that is repeated or out of range.
	ErrNotPermutation = errors.New("perm: not a permutation")
	// ErrSyntax reports text that is in neither notation, or could be misread.
	ErrSyntax = errors.New("perm: invalid notation")
	// ErrTooLarge reports text for a permutation that is longer than [MaxLen].
	ErrTooLarge = errors.New("perm: too long")
	// ErrArgument reports a nil exponent.
	ErrArgument = errors.New("perm: invalid argument")
)

// A Perm is a permutation of the numbers below its length. It leaves all others
// in place, so permutations of different lengths can be composed and compared.
// It is immutable, and the zero Perm is the identity.
type Perm struct{ images []int }

// New returns the permutation that takes i to images[i]. It copies the slice,
// which must hold each number below its length once.
func New(images []int) (Perm, error) { return fromImages(slices.Clone(images), 0) }

// fromImages takes over a list that counts from origin, as its errors then do.
func fromImages(images []int, origin int) (Perm, error) {
	seen := make([]bool, len(images))
	for i, entry := range images {
		image := entry - origin
		switch {
		case image < 0 || image >= len(images):
			return Perm{}, fmt.Errorf("%w: the entry %d, at position %d, is out of range; a list of %d must hold %d to %d",
				ErrNotPermutation, entry, i+origin, len(images), origin, len(images)-1+origin)
		case seen[image]:
			return Perm{}, fmt.Errorf("%w: the entry %d is at both positions %d and %d; list each number once",
				ErrNotPermutation, entry, slices.Index(images, image)+origin, i+origin)
		}
		images[i], seen[image] = image, true
	}
	return Perm{images}, nil
}

// Len returns the length of p in one-line notation.
func (p Perm) Len() int { return len(p.images) }

// At returns the image of i, which may be any number.
func (p Perm) At(i int) int {
	if uint(i) >= uint(len(p.images)) {
		return i
	}
	return p.images[i]
}

// Images returns a new slice of the images of the numbers below p.Len().
func (p Perm) Images() []int { return slices.Clone(p.images) }

// Equal reports whether p and q are the same function, whatever their lengths.
func (p Perm) Equal(q Perm) bool {
	for i := range max(p.Len(), q.Len()) {
		if p.At(i) != q.At(i) {
			return false
		}
	}
	return true
}

// Compose returns p·q, which applies q first. It is as long as the longer of them.
func (p Perm) Compose(q Perm) Perm {
	images := make([]int, max(p.Len(), q.Len()))
	for i, image := range q.images {
		images[i] = p.At(image)
	}
	copy(images[q.Len():], p.images[min(q.Len(), p.Len()):])
	return Perm{images}
}

// Inverse returns the permutation that undoes p.
func (p Perm) Inverse() Perm {
	images := make([]int, p.Len())
	for i, image := range p.images {
		images[image] = i
	}
	return Perm{images}
}

// Group is all permutations as a binpow.Monoid and Inverter. [Perm.Pow] is the
// faster way to their powers.
type Group struct{}

// One returns the identity, of length 0.
func (Group) One() Perm { return Perm{} }

// Mul returns p.Compose(q).
func (Group) Mul(p, q Perm) Perm { return p.Compose(q) }

// Inverse returns p.Inverse(), and never fails.
func (Group) Inverse(p Perm) (Perm, error) { return p.Inverse(), nil }
