// Package openblas calls OpenBLAS on one thread, as a peer to time.
// OPENBLAS_VERBOSE=2 shows which kernels it chose, and OPENBLAS_CORETYPE overrides that.
package openblas

/*
#cgo LDFLAGS: -lopenblas
#include <cblas.h>
#include <f77blas.h>
#include <string.h>

void dgetri_(blasint *n, double *a, blasint *lda, blasint *pivots, double *work, blasint *lwork, blasint *info);

static void multiply(double *z, const double *x, const double *y, int size) {
	cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, size, size, 1, x, size, y, size, 0, z, size);
}

static void product(double *z, const double *x, const double *y, int size, size_t passes) {
	while (passes--)
		multiply(z, x, y, size);
}

// power returns the block that has x^n, for n > 1.
static int power(double *blocks, const double *x, int size, unsigned n, size_t passes) {
	int turn = 0;
	while (passes--) {
		const double *z = x;
		for (int i = 30 - __builtin_clz(n); i >= 0; i--)
			for (int step = 0; step <= (n >> i & 1); step++) {
				double *next = blocks + (turn ^= 1)*size*size;
				multiply(next, z, step ? x : z, size);
				z = next;
			}
	}
	return turn;
}

// apply returns the column that has x^n·v.
static int apply(double *columns, const double *x, const double *v, int size, unsigned n, size_t passes) {
	while (passes--)
		for (unsigned i = 0; i < n; i++)
			cblas_dgemv(CblasRowMajor, CblasNoTrans, size, size, 1, x, size, i ? columns + (i-1)%2*size : v, 1, 0, columns + i%2*size, 1);
	return (n-1)%2;
}

static void invert(double *z, const double *x, blasint size, blasint *pivots, double *work, blasint room, size_t passes) {
	blasint info;
	while (passes--) {
		memcpy(z, x, sizeof *x * size*size);
		dgetrf_(&size, &size, z, &size, pivots, &info);
		dgetri_(&size, z, &size, pivots, work, &room, &info);
	}
}
*/
import "C"

func init() { C.openblas_set_num_threads(1) }

func doubles(x []float64) *C.double { return (*C.double)(&x[0]) }

// A Work does its job passes times, and returns the result. Matrices are square, and by rows.
type Work func(passes int) []float64

// Product finds x·y.
func Product(x, y []float64, size int) Work {
	z := make([]float64, len(x))
	return func(passes int) []float64 {
		C.product(doubles(z), doubles(x), doubles(y), C.int(size), C.size_t(passes))
		return z
	}
}

// Power finds x^n for n > 1, by the binary method from the left.
func Power(x []float64, size, n int) Work {
	blocks := make([]float64, 2*len(x))
	return func(passes int) []float64 {
		turn := C.power(doubles(blocks), doubles(x), C.int(size), C.uint(n), C.size_t(passes))
		return blocks[int(turn)*len(x):][:len(x)]
	}
}

// Apply finds x^n·v for n > 0, by n products with a column.
func Apply(x, v []float64, n int) Work {
	columns := make([]float64, 2*len(v))
	return func(passes int) []float64 {
		turn := C.apply(doubles(columns), doubles(x), doubles(v), C.int(len(v)), C.uint(n), C.size_t(passes))
		return columns[int(turn)*len(v):][:len(v)]
	}
}

// Inverse finds the inverse of x, which must have one.
func Inverse(x []float64, size int) Work {
	z, work, pivots := make([]float64, len(x)), make([]float64, 64*size), make([]C.blasint, size)
	return func(passes int) []float64 {
		C.invert(doubles(z), doubles(x), C.blasint(size), &pivots[0], doubles(work), C.blasint(len(work)), C.size_t(passes))
		return z
	}
}
