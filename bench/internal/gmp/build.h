#include <gmp.h>

// The functions that are timed, as one build of GMP has them. Numbers may pass
// from one build to another, since all lay them out alike and take memory from malloc.
typedef struct {
	__typeof__(mpz_powm) *powm;
	__typeof__(mpz_powm_ui) *powm_ui;
	__typeof__(mpz_ui_pow_ui) *ui_pow_ui;
	__typeof__(mpz_fib_ui) *fib_ui;
	__typeof__(mpz_get_str) *get_str;
	__typeof__(mpz_probab_prime_p) *probab_prime_p;
	__typeof__(mpz_pow_ui) *pow_ui;
	__typeof__(mpz_invert) *invert;
	const char *const *version;
} build;
