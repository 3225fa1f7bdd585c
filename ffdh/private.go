package ffdh

import (
	"bytes"
	"crypto"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/secret"
)

// A PrivateKey is a secret exponent x.
//
// x is never a multiple of q, and q divides the order of every valid public key.
// So no public key or shared secret is 1 or p - 1, and neither needs a check.
type PrivateKey struct {
	x      []byte // its length is public
	public *PublicKey
}

// GenerateKey returns a private key made from the bytes of random. Pass nil, which
// means [rand.Reader]. Since Go 1.26 crypto/ecdh ignores its reader, but this does not:
// a reader that can be predicted gives a key that can be. An error of random is passed on.
//
// The key is uniform from 1 to q - 1. Under a safe prime it is short, as section 5.2
// of RFC 7919 allows: 256 bits for a p of up to 2048 bits, then 320, 384, 448 and
// 512 for up to 3072, 4096, 6144 and more.
func (group *Group) GenerateKey(random io.Reader) (*PrivateKey, error) {
	if random == nil {
		random = rand.Reader
	}
	x := make([]byte, group.keySize)
	defer clear(x)
	excess := max(8*len(x)-new(big.Int).Sub(group.q, one).BitLen(), 0)

	// At least half of all draws are in range. One that is not says nothing of the next.
	for range 128 {
		if _, err := io.ReadFull(random, x); err != nil {
			return nil, fmt.Errorf("ffdh: reading random bytes: %w", err)
		}
		if x[0] &= 0xff >> excess; group.isExponent(x, group.q) {
			return group.newPrivateKey(x)
		}
	}
	return nil, errors.New("ffdh: the random source gives only numbers that are out of range")
}

// NewPrivateKey returns the key with a copy of the big-endian exponent x. It returns
// [ErrPrivateKey] unless x is from 1 to q - 1. Under a safe prime x may also be from
// q + 1 to p - 2, since many programs draw from that range.
//
// The length of x is public, leading zeros included, and whether x is valid.
func (group *Group) NewPrivateKey(x []byte) (*PrivateKey, error) {
	bound, valid := group.q, "from 1 to q - 1"
	if group.safe {
		bound, valid = new(big.Int).Sub(group.p, one), "from 1 to p - 2, and not (p - 1)/2"
	}
	if !group.isExponent(x, bound) {
		return nil, fmt.Errorf("%w: it must be %s", ErrPrivateKey, valid)
	}
	return group.newPrivateKey(x[max(len(x)-byteLen(bound), 0):])
}

// isExponent reports whether 0 < x < bound and x ≠ q, and reveals no more than that.
func (group *Group) isExponent(x []byte, bound *big.Int) (ok bool) {
	secret.Do(func(w *secret.Workspace) {
		n := w.FromBytes(x, 1)
		ok = (w.Less(n, bound.Bits()) &^ arith.ZeroMask(n...) &^ w.Equal(n, group.q.Bits())).Reveal()
	})
	return ok
}

// newPrivateKey copies a valid x. It pads a short one, so that from here on a key
// that was stored without its leading zeros takes as long as any generated key.
func (group *Group) newPrivateKey(x []byte) (*PrivateKey, error) {
	own := make([]byte, max(len(x), group.keySize))
	copy(own[len(own)-len(x):], x)
	y, err := group.raiseGenerator(own)
	if err != nil {
		return nil, err
	}
	return &PrivateKey{own, &PublicKey{group, y}}, nil
}

func (group *Group) raiseGenerator(x []byte) ([]byte, error) {
	if len(x) > group.keySize || !group.raised.Load() && !group.raised.Swap(true) {
		return group.modulus.Exp(group.g.Bytes(), x)
	}
	table, err := group.table()
	if err != nil {
		return nil, err
	}
	return table.Exp(x)
}

// DH returns the secret shared with the owner of remote, big-endian and always as
// long as p. It returns [ErrPublicKey] if remote is nil or of another group.
//
// TLS 1.2 drops the secret's leading zeros. Doing so leaks them through timing, which
// is safe only if the private key is never used again.
func (k *PrivateKey) DH(remote *PublicKey) ([]byte, error) {
	if remote == nil || !k.Group().Equal(remote.group) {
		return nil, fmt.Errorf("%w: it is not of the private key's group", ErrPublicKey)
	}
	return k.Group().modulus.Exp(remote.y, k.x)
}

// Bytes returns a copy of the exponent, big-endian. It is at least as long as a
// generated key, and no longer than p.
func (k *PrivateKey) Bytes() []byte { return bytes.Clone(k.x) }

// Group returns the key's group.
func (k *PrivateKey) Group() *Group { return k.public.group }

// PublicKey returns the public key that belongs to k.
func (k *PrivateKey) PublicKey() *PublicKey { return k.public }

// Public is [PrivateKey.PublicKey] with the signature that all private keys in the
// standard library share.
func (k *PrivateKey) Public() crypto.PublicKey { return k.public }

// Equal reports whether x is a *PrivateKey with the same group and exponent, leading
// zeros aside. It compares the exponents in constant time.
func (k *PrivateKey) Equal(x crypto.PrivateKey) (equal bool) {
	other, _ := x.(*PrivateKey)
	if other == nil || !k.Group().Equal(other.Group()) {
		return false
	}
	secret.Do(func(w *secret.Workspace) { equal = w.Equal(w.FromBytes(k.x, 1), w.FromBytes(other.x, 1)).Reveal() })
	return equal
}
