// Package rsakey derives the rest of an RSA key from its two primes. Its time depends on their
// values, which suits the keys of a classroom and not real ones.
package rsakey

import "math/big"

// Modulus returns n = p·q.
func Modulus(p, q *big.Int) *big.Int { return new(big.Int).Mul(p, q) }

// PrivateExponent returns the inverse of e mod (p - 1)(q - 1), or nil if there is none.
func PrivateExponent(e, p, q *big.Int) *big.Int {
	one := big.NewInt(1)
	totient := new(big.Int).Mul(new(big.Int).Sub(p, one), new(big.Int).Sub(q, one))
	return new(big.Int).ModInverse(e, totient)
}
