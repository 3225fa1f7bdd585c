package flint

/*
#include <flint/nmod_mat.h>

static void matrix_power(ulong *z, const ulong *x, slong size, ulong n, ulong m, size_t passes) {
	nmod_mat_t a, b;
	nmod_mat_init(a, size, size, m);
	nmod_mat_init(b, size, size, m);
	for (slong i = 0; i < size*size; i++)
		nmod_mat_entry(a, i/size, i%size) = x[i];
	while (passes--)
		nmod_mat_pow(b, a, n);
	for (slong i = 0; i < size*size; i++)
		z[i] = nmod_mat_entry(b, i/size, i%size);
	nmod_mat_clear(a);
	nmod_mat_clear(b);
}
*/
import "C"

// MatrixPower sets z = x^n mod m, passes times, for square matrices by rows.
func MatrixPower(z, x []uint64, size int, n int64, m uint64, passes int) {
	C.matrix_power((*C.ulong)(&z[0]), (*C.ulong)(&x[0]), C.slong(size), C.ulong(n), C.ulong(m), C.size_t(passes))
}
