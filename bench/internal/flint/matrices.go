package flint

/*
#include <flint/fmpq_mat.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mod_mat.h>
#include <flint/nmod_mat.h>

enum { MATRIX_PRODUCT, MATRIX_POWER, MATRIX_APPLY, MATRIX_INVERSE };

// FLINT has powers only of integers and of words. This is the binary method from the left, for n > 1.
#define BINARY(kind, z, spare, x, n) do { \
	kind##_set(z, x); \
	for (int i = FLINT_BIT_COUNT(n) - 2; i >= 0; i--) { \
		kind##_mul(spare, z, z); \
		if (n >> i & 1) kind##_mul(z, spare, x); else kind##_swap(z, spare); \
	} \
} while (0)

// This is z = x^n·y by n products.
#define APPLY(kind, z, spare, x, y, n) do { \
	kind##_set(z, y); \
	for (ulong i = 0; i < n; i++) { kind##_mul(spare, x, z); kind##_swap(z, spare); } \
} while (0)

typedef struct { int job; slong size, columns; ulong n; fmpz *x, *y, *z, *m; } matrix_work;

#define EACH(rows, columns) for (slong i = 0, at = 0; i < rows; i++) for (slong j = 0; j < columns; j++, at++)

static void on_integers(matrix_work w, size_t passes) {
	fmpz_mat_t x, y, z, spare;
	fmpz_t den = {0};
	fmpz_mat_init(x, w.size, w.size);
	fmpz_mat_init(y, w.size, w.columns);
	fmpz_mat_init(z, w.size, w.columns);
	fmpz_mat_init(spare, w.size, w.columns);
	EACH(w.size, w.size) fmpz_set(fmpz_mat_entry(x, i, j), w.x + at);
	EACH(w.size, w.columns) fmpz_set(fmpz_mat_entry(y, i, j), w.y + at);
	while (passes--)
		switch (w.job) {
		case MATRIX_PRODUCT: fmpz_mat_mul(z, x, y); break;
		case MATRIX_POWER: fmpz_mat_pow(z, x, w.n); break;
		case MATRIX_APPLY: APPLY(fmpz_mat, z, spare, x, y, w.n); break;
		default: fmpz_mat_inv(z, den, x); fmpz_mat_scalar_divexact_fmpz(z, z, den);
		}
	EACH(w.size, w.columns) fmpz_swap(w.z + at, fmpz_mat_entry(z, i, j));
	fmpz_mat_clear(x), fmpz_mat_clear(y), fmpz_mat_clear(z), fmpz_mat_clear(spare), fmpz_clear(den);
}

static void on_words(matrix_work w, size_t passes) {
	nmod_mat_t x, y, z, spare;
	nmod_mat_init(x, w.size, w.size, fmpz_get_ui(w.m));
	nmod_mat_init(y, w.size, w.columns, fmpz_get_ui(w.m));
	nmod_mat_init_set(z, y);
	nmod_mat_init_set(spare, y);
	EACH(w.size, w.size) nmod_mat_entry(x, i, j) = fmpz_get_ui(w.x + at);
	EACH(w.size, w.columns) nmod_mat_entry(y, i, j) = fmpz_get_ui(w.y + at);
	while (passes--)
		switch (w.job) {
		case MATRIX_PRODUCT: nmod_mat_mul(z, x, y); break;
		case MATRIX_POWER: nmod_mat_pow(z, x, w.n); break;
		case MATRIX_APPLY: APPLY(nmod_mat, z, spare, x, y, w.n); break;
		default: nmod_mat_inv(z, x);
		}
	EACH(w.size, w.columns) fmpz_set_ui(w.z + at, nmod_mat_entry(z, i, j));
	nmod_mat_clear(x), nmod_mat_clear(y), nmod_mat_clear(z), nmod_mat_clear(spare);
}

static void on_residues(matrix_work w, size_t passes) {
	fmpz_mod_mat_t x, y, z, spare;
	fmpz_mod_mat_init(x, w.size, w.size, w.m);
	fmpz_mod_mat_init(y, w.size, w.columns, w.m);
	fmpz_mod_mat_init_set(z, y);
	fmpz_mod_mat_init_set(spare, y);
	EACH(w.size, w.size) fmpz_set(fmpz_mod_mat_entry(x, i, j), w.x + at);
	EACH(w.size, w.columns) fmpz_set(fmpz_mod_mat_entry(y, i, j), w.y + at);
	while (passes--)
		switch (w.job) {
		case MATRIX_PRODUCT: fmpz_mod_mat_mul(z, x, y); break;
		case MATRIX_POWER: BINARY(fmpz_mod_mat, z, spare, x, w.n); break;
		case MATRIX_APPLY: APPLY(fmpz_mod_mat, z, spare, x, y, w.n); break;
		default: fmpz_mod_mat_inv(z, x);
		}
	EACH(w.size, w.columns) fmpz_swap(w.z + at, fmpz_mod_mat_entry(z, i, j));
	fmpz_mod_mat_clear(x), fmpz_mod_mat_clear(y), fmpz_mod_mat_clear(z), fmpz_mod_mat_clear(spare);
}

static void on_fractions(matrix_work w, size_t passes) {
	fmpq_mat_t x, y, z, spare;
	fmpq_mat_init(x, w.size, w.size);
	fmpq_mat_init(y, w.size, w.columns);
	fmpq_mat_init_set(z, y);
	fmpq_mat_init_set(spare, y);
	EACH(w.size, w.size) fmpq_set_fmpz_frac(fmpq_mat_entry(x, i, j), w.x + 2*at, w.x + 2*at + 1);
	EACH(w.size, w.columns) fmpq_set_fmpz_frac(fmpq_mat_entry(y, i, j), w.y + 2*at, w.y + 2*at + 1);
	while (passes--)
		switch (w.job) {
		case MATRIX_PRODUCT: fmpq_mat_mul(z, x, y); break;
		case MATRIX_POWER: BINARY(fmpq_mat, z, spare, x, w.n); break;
		case MATRIX_APPLY: APPLY(fmpq_mat, z, spare, x, y, w.n); break;
		default: fmpq_mat_inv(z, x);
		}
	EACH(w.size, w.columns) {
		fmpz_swap(w.z + 2*at, fmpq_mat_entry_num(z, i, j));
		fmpz_swap(w.z + 2*at + 1, fmpq_mat_entry_den(z, i, j));
	}
	fmpq_mat_clear(x), fmpq_mat_clear(y), fmpq_mat_clear(z), fmpq_mat_clear(spare);
}
*/
import "C"

import "math/big"

// A MatrixJob is what to do with a square matrix x, a matrix or column y, and an exponent n.
type MatrixJob int

// The jobs.
const (
	MatrixProduct MatrixJob = C.MATRIX_PRODUCT // x·y
	MatrixRaise   MatrixJob = C.MATRIX_POWER   // x^n, for n > 1
	MatrixApply   MatrixJob = C.MATRIX_APPLY   // x^n·y, by n products
	MatrixInverse MatrixJob = C.MATRIX_INVERSE // 1/x, which must exist
)

// A MatrixWork is a job and its operands, by rows. y has the shape of the result. It must be freed.
type MatrixWork struct {
	work       C.matrix_work
	fractions  bool
	m          *big.Int
	x, y, z, c Integers
}

// NewMatrixWork returns work mod m, or on integers if that is nil. With fractions, an entry is a numerator and a denominator.
func NewMatrixWork(job MatrixJob, size int, x, y []*big.Int, n uint64, m *big.Int, fractions bool) *MatrixWork {
	w := &MatrixWork{fractions: fractions, m: m, x: NewIntegers(x...), y: NewIntegers(y...), z: NewIntegers(y...), c: NewIntegers(m)}
	w.work = C.matrix_work{C.int(job), C.slong(size), C.slong(size * len(y) / len(x)), C.ulong(n), &w.x[0], &w.y[0], &w.z[0], &w.c[0]}
	return w
}

// Run does the work passes times. It copies the operands once.
func (w *MatrixWork) Run(passes int) {
	switch n := C.size_t(passes); {
	case w.fractions:
		C.on_fractions(w.work, n)
	case w.m == nil:
		C.on_integers(w.work, n)
	case w.m.IsUint64():
		C.on_words(w.work, n)
	default:
		C.on_residues(w.work, n)
	}
}

// Result returns the entries that Run found.
func (w *MatrixWork) Result() []*big.Int { return w.z.Values() }

// Free releases the C memory.
func (w *MatrixWork) Free() {
	for _, v := range []Integers{w.x, w.y, w.z, w.c} {
		v.Free()
	}
}
