#include <NTL/mat_lzz_p.h>
#include <NTL/version.h>

#include "ntl.h"

using namespace NTL;

const char *ntl_version(void) { return NTL_VERSION; }

void ntl_matrix_power(unsigned long *z, const unsigned long *x, long size, long n, long m, long passes) {
	zz_p::init(m);
	mat_zz_p a, b;
	a.SetDims(size, size);
	for (long i = 0; i < size*size; i++)
		a[i/size][i%size] = x[i];
	while (passes--)
		power(b, a, n);
	for (long i = 0; i < size*size; i++)
		z[i] = rep(b[i/size][i%size]);
}
