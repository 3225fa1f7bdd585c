package openssl

/*
#include <openssl/bn.h>

static int set_up(BIGNUM *m, size_t passes) {
	BN_CTX *ctx = BN_CTX_new();
	int ok = ctx != NULL;
	BN_set_flags(m, BN_FLG_CONSTTIME);
	while (ok && passes--) {
		BN_MONT_CTX *mont = BN_MONT_CTX_new();
		ok = mont && BN_MONT_CTX_set(mont, m, ctx);
		BN_MONT_CTX_free(mont);
	}
	BN_CTX_free(ctx);
	return ok;
}
*/
import "C"

import "math/big"

// SetUpSecret makes and frees the BN_MONT_CTX of a secret odd modulus, passes times.
func SetUpSecret(m *big.Int, passes int) {
	n := newNumber(m)
	defer C.BN_free(n)
	must(C.set_up(n, C.size_t(passes)) == 1)
}

// TestSecret runs BN_check_prime on a secret prime, and returns its length in bytes.
func TestSecret(p *big.Int) int {
	n := newNumber(p)
	defer C.BN_free(n)
	C.BN_set_flags(n, C.BN_FLG_CONSTTIME)
	must(C.BN_check_prime(n, nil, nil) == 1)
	return len(p.Bytes())
}
