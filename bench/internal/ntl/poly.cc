#include <NTL/lzz_pX.h>

#include "poly.h"

using namespace NTL;

void ntl_power_x(unsigned long *z, const unsigned long *f, long degree, long n, long m, int transform_prime, long passes) {
	if (transform_prime)
		zz_p::UserFFTInit(m);
	else
		zz_p::init(m);
	zz_pX divisor, power;
	for (long i = degree; i >= 0; i--)
		SetCoeff(divisor, i, f[i]);
	while (passes--)
		PowerXMod(power, n, zz_pXModulus(divisor));
	for (long i = 0; i < degree; i++)
		z[i] = rep(coeff(power, i));
}
