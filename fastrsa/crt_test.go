package fastrsa

import (
	"crypto/rsa"
	"errors"
	"math/big"
	"testing"
)

func TestKeysThatTakeNoCRT(t *testing.T) {
	key := func(n, d int64, primes ...int64) (*privateKey, error) {
		k := &rsa.PrivateKey{PublicKey: rsa.PublicKey{N: big.NewInt(n), E: 17}, D: big.NewInt(d)}
		for _, p := range primes {
			k.Primes = append(k.Primes, big.NewInt(p))
		}
		return newPrivateKey(k)
	}
	k, err := key(3233, 413)
	if err != nil {
		t.Fatal(err)
	}
	if m, err := k.raise(big.NewInt(2790).Bytes()); err != nil || new(big.Int).SetBytes(m).Int64() != 65 {
		t.Errorf("with no primes, 2790 becomes %v, %v", m, err)
	}
	if _, err := key(3233, 415); !errors.Is(err, ErrKey) {
		t.Errorf("a wrong exponent gives %v", err)
	}
	if _, err := key(11*11*3, 13, 11, 11, 3); !errors.Is(err, ErrKey) {
		t.Errorf("a repeated prime gives %v", err)
	}
}
