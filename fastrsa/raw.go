package fastrsa

import (
	"crypto/rsa"
	"math/bits"

	"github.com/binpow/binpow/internal/secret"
)

// RawPublic returns m^e mod N, with NO PADDING. This is textbook RSA, which is not
// safe as encryption or as a signature check unless a protocol supplies the padding.
//
// m is big-endian, of any length, and the result is as long as N. The key may have
// any size. The key and the length of m are public, and whether m is below N:
// if not, the error is [ErrRange]. An unusable key gives [ErrKey].
func RawPublic(key *rsa.PublicKey, m []byte) ([]byte, error) {
	if err := checkPublicKey(key); err != nil {
		return nil, err
	}
	return apply(key.N.Bits(), key.Size(), m, func(w *secret.Workspace, x []secret.Word) ([]secret.Word, error) {
		w.UseValue(bits.Len(uint(key.E)), key.N.Bits())
		return power(w, x, uint64(key.E)), nil
	})
}

// RawPrivate returns c^d mod N, with NO PADDING. Whoever may choose c and see the
// result can sign and decrypt anything under this key. To decrypt a padded message
// use [DecryptOAEP], which also removes the padding in constant time.
//
// c is big-endian, of any length, and the result is as long as N. The key may have
// any size. The length of c is public, and whether c is below N: if not, the error
// is [ErrRange].
func (s *Signer) RawPrivate(c []byte) ([]byte, error) { return s.key.raise(c) }
