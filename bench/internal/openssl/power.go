package openssl

/*
#include <openssl/bn.h>

// OpenSSL has no negative exponents, so y is the magnitude and invert the sign.
typedef struct { BIGNUM *z, *x, *y, *m, *inverse; BN_MONT_CTX *mont; int invert; } power;

enum { GENERAL, SIMPLE, MONT, MONT_CONSTTIME, MONT_CONSTTIME_PREPARED };

static int solve(power *p, int method, BN_CTX *ctx) {
	BIGNUM *x = p->invert ? BN_mod_inverse(p->inverse, p->x, p->m, ctx) : p->x;
	if (x == NULL)
		return 0;
	switch (method) {
	case SIMPLE:
		return BN_mod_exp_simple(p->z, x, p->y, p->m, ctx);
	case MONT:
		return BN_mod_exp_mont(p->z, x, p->y, p->m, ctx, NULL);
	case MONT_CONSTTIME:
	case MONT_CONSTTIME_PREPARED:
		return BN_mod_exp_mont_consttime(p->z, x, p->y, p->m, ctx, p->mont);
	default:
		return BN_mod_exp(p->z, x, p->y, p->m, ctx);
	}
}

static int solve_all(char *list, size_t n, size_t passes, int method, BN_CTX *ctx) {
	power *ps = (power *)list;
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			if (!solve(p, method, ctx))
				return 0;
	return 1;
}
*/
import "C"

import (
	"math/big"
	"unsafe"
)

// A Method is one of OpenSSL's calls for a power. Which is fastest depends on the input.
type Method int

// The Montgomery methods need an odd modulus, and repeat their set-up on every call.
const (
	General       Method = C.GENERAL        // BN_mod_exp
	Simple        Method = C.SIMPLE         // BN_mod_exp_simple
	Mont          Method = C.MONT           // BN_mod_exp_mont
	MontConsttime Method = C.MONT_CONSTTIME // BN_mod_exp_mont_consttime

	// MontConsttimePrepared is MontConsttime with the set-up done by Add.
	MontConsttimePrepared Method = C.MONT_CONSTTIME_PREPARED
)

// Powers is a list of problems x^y mod m, held in OpenSSL's own form so that solving
// them takes one call from Go. They share one BN_CTX.
type Powers struct {
	method Method
	ctx    *C.BN_CTX
	list   []C.power
}

// NewPowers returns an empty list that method will solve.
func NewPowers(method Method) *Powers {
	ctx := C.BN_CTX_new()
	must(ctx != nil)
	return &Powers{method: method, ctx: ctx}
}

// Add appends a problem, with x ≥ 0 and m > 0.
func (ps *Powers) Add(x, y, m *big.Int) {
	zero := new(big.Int)
	p := C.power{z: newNumber(zero), x: newNumber(x), y: newNumber(y), m: newNumber(m), inverse: newNumber(zero)}
	if y.Sign() < 0 {
		p.invert = 1
	}
	if ps.method == MontConsttimePrepared {
		p.mont = C.BN_MONT_CTX_new()
		must(p.mont != nil && C.BN_MONT_CTX_set(p.mont, p.m, ps.ctx) == 1)
	}
	ps.list = append(ps.list, p)
}

// Solve solves the whole list passes times.
func (ps *Powers) Solve(passes int) {
	// As bytes, or cgo would check every pointer in the list at each call.
	list := (*C.char)(unsafe.Pointer(unsafe.SliceData(ps.list)))
	must(C.solve_all(list, C.size_t(len(ps.list)), C.size_t(passes), C.int(ps.method), ps.ctx) == 1)
}

// Answer returns the last answer to the i'th problem.
func (ps *Powers) Answer(i int) *big.Int { return abs(ps.list[i].z) }

// Free releases the C memory. The list must not be used afterwards.
func (ps *Powers) Free() {
	for _, p := range ps.list {
		for _, z := range []*C.BIGNUM{p.z, p.x, p.y, p.m, p.inverse} {
			C.BN_free(z)
		}
		C.BN_MONT_CTX_free(p.mont)
	}
	C.BN_CTX_free(ps.ctx)
}
