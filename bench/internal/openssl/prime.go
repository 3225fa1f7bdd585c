package openssl

// #include <openssl/bn.h>
import "C"

import "math/big"

// SafePrime returns a safe prime from BN_generate_prime_ex.
func SafePrime(bits int) *big.Int {
	p := newNumber(new(big.Int))
	defer C.BN_free(p)
	must(C.BN_generate_prime_ex(p, C.int(bits), 1, nil, nil, nil) == 1)
	return abs(p)
}
