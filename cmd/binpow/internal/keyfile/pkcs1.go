//go:build go1.26

package keyfile

import (
	"crypto/rsa"
	"crypto/x509"
)

// parseConsistent parses a PKCS #1 private key, and refuses one whose numbers disagree.
func parseConsistent(der []byte) (*rsa.PrivateKey, error) { return x509.ParsePKCS1PrivateKey(der) }
