//go:build !go1.26

package keyfile

import (
	"crypto/rsa"
	"crypto/x509"
)

// parseConsistent parses a PKCS #1 private key, and refuses one whose numbers disagree.
// Go 1.24 checks d only if the key has no CRT values, so the key is validated again without them.
func parseConsistent(der []byte) (*rsa.PrivateKey, error) {
	key, err := x509.ParsePKCS1PrivateKey(der)
	if err != nil {
		return nil, err
	}
	bare := rsa.PrivateKey{PublicKey: key.PublicKey, D: key.D, Primes: key.Primes}
	return key, bare.Validate()
}
