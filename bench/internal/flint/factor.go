package flint

/*
#include <flint/fmpz.h>
#include <flint/fmpz_factor.h>

static void sqrtmod(fmpz *z, const fmpz *x, size_t n, const fmpz *p, size_t passes) {
	while (passes--)
		for (size_t i = 0; i < n; i++)
			fmpz_sqrtmod(z+i, x+i, p);
}

static void least_factor(fmpz *z, const fmpz *x, size_t n, size_t passes) {
	while (passes--)
		for (size_t i = 0; i < n; i++) {
			fmpz_factor_t f;
			fmpz_factor_init(f);
			fmpz_factor(f, x+i);
			fmpz_set(z+i, x+i);
			for (slong j = 0; j < f->num; j++)
				if (fmpz_cmp(f->p+j, z+i) < 0)
					fmpz_set(z+i, f->p+j);
			fmpz_factor_clear(f);
		}
}
*/
import "C"

// SquareRoots sets each z[i] to a square root of x[i] mod the prime p[0], passes times, with fmpz_sqrtmod.
func SquareRoots(z, x, p Integers, passes int) {
	C.sqrtmod(&z[0], &x[0], C.size_t(len(x)), &p[0], C.size_t(passes))
}

// LeastFactors factors each x[i] > 1 in full, passes times, with fmpz_factor. It sets z[i] to the least prime.
func LeastFactors(z, x Integers, passes int) {
	C.least_factor(&z[0], &x[0], C.size_t(len(x)), C.size_t(passes))
}
