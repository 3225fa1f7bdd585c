package gmp

// #include <gmp.h>
import "C"

import "math/big"

// NextPrime is mpz_nextprime, in the build that is linked.
func NextPrime(n *big.Int) *big.Int {
	var z C.__mpz_struct
	C.mpz_init(&z)
	defer C.mpz_clear(&z)
	set(&z, n)
	C.mpz_nextprime(&z, &z)
	return get(&z)
}
