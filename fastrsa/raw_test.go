package fastrsa_test

import (
	"bytes"
	"crypto/rsa"
	"errors"
	"math/big"
	"testing"

	"github.com/binpow/binpow/fastrsa"
)

func smallKey(p, q, e, d int64) *rsa.PrivateKey {
	return &rsa.PrivateKey{
		PublicKey: rsa.PublicKey{N: big.NewInt(p * q), E: int(e)},
		D:         big.NewInt(d),
		Primes:    []*big.Int{big.NewInt(p), big.NewInt(q)},
	}
}

func roundTrip(t *testing.T, key *rsa.PrivateKey, s *fastrsa.Signer, m *big.Int) {
	t.Helper()
	want := new(big.Int).Exp(m, big.NewInt(int64(key.E)), key.N).FillBytes(make([]byte, key.Size()))
	if c, err := fastrsa.RawPublic(&key.PublicKey, m.Bytes()); err != nil || !bytes.Equal(c, want) {
		t.Fatalf("%v^%d mod %v = %x, %v; want %x", m, key.E, key.N, c, err, want)
	}
	got, err := s.RawPrivate(append(make([]byte, 9), want...))
	if err != nil || !bytes.Equal(got, m.FillBytes(make([]byte, key.Size()))) {
		t.Fatalf("%v came back as %x, %v under %v", m, got, err, key.Primes)
	}
}

func TestRawOnEveryClassroomMessage(t *testing.T) {
	for _, key := range []*rsa.PrivateKey{smallKey(61, 53, 17, 413), smallKey(53, 61, 17, 2753), smallKey(3, 11, 7, 3), smallKey(5, 3, 3, 3)} {
		s := must(fastrsa.NewSigner(key))
		for m := range key.N.Int64() {
			roundTrip(t, key, s, big.NewInt(m))
		}
	}
}

func TestRawAtTheEdges(t *testing.T) {
	one := big.NewInt(1)
	for _, key := range []*rsa.PrivateKey{key2048(), seededKey(3, 64, 64), seededKey(3, 65, 200), seededKey(3, 200, 63), seededKey(5, 70, 80, 90)} {
		s := must(fastrsa.NewSigner(key))
		for _, m := range append([]*big.Int{new(big.Int), one, new(big.Int).Sub(key.N, one), new(big.Int).Rsh(key.N, 1)}, key.Primes...) {
			roundTrip(t, key, s, m)
		}
		for _, m := range []*big.Int{key.N, new(big.Int).Add(key.N, one), new(big.Int).Lsh(one, 4096)} {
			_, publicErr := fastrsa.RawPublic(&key.PublicKey, m.Bytes())
			_, privateErr := s.RawPrivate(m.Bytes())
			if !errors.Is(publicErr, fastrsa.ErrRange) || !errors.Is(privateErr, fastrsa.ErrRange) {
				t.Errorf("%v under %v: got %v and %v", m, key.N, publicErr, privateErr)
			}
		}
	}
}

// With 35 for a prime the key's parts agree, but a result is right only mod 11,
// as after a fault in one half. It would give the factor away.
func TestWrongResultIsWithheld(t *testing.T) {
	s := must(fastrsa.NewSigner(smallKey(35, 11, 3, 57)))
	if got, err := s.RawPrivate([]byte{2}); got != nil || !errors.Is(err, fastrsa.ErrFault) {
		t.Errorf("got %x, %v", got, err)
	}
}

func TestRawPublicRefusesBadKeys(t *testing.T) {
	for _, key := range []*rsa.PublicKey{nil, {E: 3}, {N: big.NewInt(22), E: 3}, {N: big.NewInt(-33), E: 3}, {N: big.NewInt(33), E: 4}, {N: big.NewInt(33), E: -3}} {
		if _, err := fastrsa.RawPublic(key, []byte{2}); !errors.Is(err, fastrsa.ErrKey) {
			t.Errorf("%v: got %v", key, err)
		}
	}
}
