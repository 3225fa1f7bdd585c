package gmp

// #include <gmp.h>
import "C"

import "math/big"

// ProbablyPrime is mpz_probab_prime_p with 24 rounds, which is Baillie–PSW alone.
func ProbablyPrime(n *big.Int) bool {
	var z C.__mpz_struct
	C.mpz_init(&z)
	defer C.mpz_clear(&z)
	set(&z, n)
	return C.mpz_probab_prime_p(&z, 24) != 0
}
