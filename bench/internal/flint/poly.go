package flint

/*
#include <flint/fmpz_poly.h>
#include <flint/fq_nmod.h>
#include <flint/nmod_poly_factor.h>

enum poly_operation {
	poly_prepare, poly_power, poly_field_power, poly_power_of_x, poly_product, poly_square, poly_inverse,
	poly_series_inverse, poly_series_power, poly_irreducible,
};

typedef struct {
	nmod_poly_t f, reciprocal, g, h, z;
	fq_nmod_ctx_t field;
	ulong n;
} quotient;

static void set_poly(nmod_poly_t z, ulong m, const ulong *x, slong length) {
	nmod_poly_init(z, m);
	while (length--)
		nmod_poly_set_coeff_ui(z, length, x[length]);
}

static void prepare(quotient *q) {
	nmod_poly_reverse(q->reciprocal, q->f, q->f->length);
	nmod_poly_inv_series(q->reciprocal, q->reciprocal, q->f->length);
}

static quotient *new_quotient(ulong m, ulong *f, slong fn, ulong *g, slong gn, ulong *h, slong hn, ulong n) {
	quotient *q = flint_malloc(sizeof *q);
	set_poly(q->f, m, f, fn);
	set_poly(q->g, m, g, gn);
	set_poly(q->h, m, h, hn);
	nmod_poly_init(q->z, m);
	nmod_poly_init(q->reciprocal, m);
	fq_nmod_ctx_init_modulus(q->field, q->f, "x");
	q->n = n;
	prepare(q);
	return q;
}

static void free_quotient(quotient *q) {
	nmod_poly_clear(q->f);
	nmod_poly_clear(q->reciprocal);
	nmod_poly_clear(q->g);
	nmod_poly_clear(q->h);
	nmod_poly_clear(q->z);
	fq_nmod_ctx_clear(q->field);
	flint_free(q);
}

static void run_quotient(quotient *q, enum poly_operation operation, long passes) {
	slong d = nmod_poly_degree(q->f);
	while (passes--)
		switch (operation) {
		case poly_prepare: nmod_poly_mulmod(q->z, q->g, q->g, q->f); break;
		case poly_power: nmod_poly_powmod_ui_binexp_preinv(q->z, q->g, q->n, q->f, q->reciprocal); break;
		case poly_field_power: fq_nmod_pow_ui(q->z, q->g, q->n, q->field); break;
		case poly_power_of_x: nmod_poly_powmod_x_ui_preinv(q->z, q->n, q->f, q->reciprocal); break;
		case poly_product: nmod_poly_mulmod_preinv(q->z, q->g, q->h, q->f, q->reciprocal); break;
		case poly_square: nmod_poly_mulmod_preinv(q->z, q->g, q->g, q->f, q->reciprocal); break;
		case poly_inverse: nmod_poly_invmod(q->z, q->g, q->f); break;
		case poly_series_inverse: nmod_poly_inv_series(q->z, q->g, d); break;
		case poly_series_power: // for a constant term of 1
			nmod_poly_log_series(q->h, q->g, d);
			nmod_poly_scalar_mul_nmod(q->h, q->h, q->n % q->h->mod.n);
			nmod_poly_exp_series(q->z, q->h, d);
			break;
		case poly_irreducible: nmod_poly_set_coeff_ui(q->z, 0, nmod_poly_is_irreducible(q->f)); break;
		}
}

static ulong coefficient(quotient *q, slong i) { return nmod_poly_get_coeff_ui(q->z, i); }

static void exact_power(fmpz *z, const fmpz *g, slong length, ulong n, long passes) {
	while (passes--)
		_fmpz_poly_pow(z, g, length, n);
}
*/
import "C"

import "unsafe"

// A Quotient is two polynomials g and h mod f, of degree d, and an exponent n. It must be freed.
type Quotient struct{ q *C.quotient }

// A PolyOperation is what a Quotient computes.
type PolyOperation C.enum_poly_operation

// The operations.
const (
	PolyPrepare       PolyOperation = C.poly_prepare // g², with nothing prepared
	PolyPower         PolyOperation = C.poly_power
	PolyFieldPower    PolyOperation = C.poly_field_power // the same for an irreducible f, and faster if that is sparse
	PolyPowerOfX      PolyOperation = C.poly_power_of_x
	PolyProduct       PolyOperation = C.poly_product
	PolySquare        PolyOperation = C.poly_square
	PolyInverse       PolyOperation = C.poly_inverse
	PolySeriesInverse PolyOperation = C.poly_series_inverse // 1/g mod x^d
	PolySeriesPower   PolyOperation = C.poly_series_power   // g^n mod x^d, by its logarithm
	PolyIrreducible   PolyOperation = C.poly_irreducible    // 1 if f is
)

// NewQuotient takes coefficients mod a prime m, from the constant term up.
func NewQuotient(m uint64, f, g, h []uint64, n uint64) Quotient {
	data := func(x []uint64) *C.ulong { return (*C.ulong)(unsafe.SliceData(x)) }
	return Quotient{C.new_quotient(C.ulong(m), data(f), C.slong(len(f)), data(g), C.slong(len(g)), data(h), C.slong(len(h)), C.ulong(n))}
}

// Run does the operation passes times.
func (q Quotient) Run(op PolyOperation, passes int) {
	C.run_quotient(q.q, C.enum_poly_operation(op), C.long(passes))
}

// Result returns the first coefficients of the last result.
func (q Quotient) Result(length int) []uint64 {
	z := make([]uint64, length)
	for i := range z {
		z[i] = uint64(C.coefficient(q.q, C.slong(i)))
	}
	return z
}

// Free releases the C memory.
func (q Quotient) Free() { C.free_quotient(q.q) }

// PolyPowerExact sets z, which is just long enough, to the coefficients of g^n, passes times.
func PolyPowerExact(z, g Integers, n uint64, passes int) {
	C.exact_power(&z[0], &g[0], C.slong(len(g)), C.ulong(n), C.long(passes))
}
