// Package flint calls FLINT, as a peer to time.
package flint

/*
#cgo LDFLAGS: -lflint -lgmp
#include <flint/ulong_extras.h>

static const char *version(void) { return flint_version; }

typedef struct { ulong z, x, y, m, inverse; } power;

#define EACH(name, expression) \
	static void name(power *ps, size_t n, size_t passes) { \
		while (passes--) \
			for (volatile power *p = ps; p < ps+n; p++) \
				p->z = expression; \
	}

EACH(powmod, n_powmod2_ui_preinv(p->x, p->y, p->m, p->inverse))
EACH(mulmod, n_mulmod2_preinv(p->x, p->y, p->m, p->inverse))
EACH(invmod, n_invmod(p->x, p->m))
EACH(mod, n_mod2_preinv(p->x, p->m, p->inverse))
*/
import "C"

import "unsafe"

// Version returns the version of the library that is linked.
func Version() string { return C.GoString(C.version()) }

// WordPowers is a list of one-word problems x^y mod m. The zero value is an empty list.
type WordPowers struct{ list []C.power }

// Add appends a problem, and does the set-up for its modulus.
func (ps *WordPowers) Add(x, y, m uint64) {
	ps.list = append(ps.list, C.power{x: C.ulong(x), y: C.ulong(y), m: C.ulong(m), inverse: C.n_preinvert_limb(C.ulong(m))})
}

// Solve solves the whole list passes times with n_powmod2_ui_preinv.
func (ps *WordPowers) Solve(passes int) {
	C.powmod(unsafe.SliceData(ps.list), C.size_t(len(ps.list)), C.size_t(passes))
}

// Multiply is Solve for x·y mod m.
func (ps *WordPowers) Multiply(passes int) {
	C.mulmod(unsafe.SliceData(ps.list), C.size_t(len(ps.list)), C.size_t(passes))
}

// Invert is Solve for 1/x mod m, which must exist.
func (ps *WordPowers) Invert(passes int) {
	C.invmod(unsafe.SliceData(ps.list), C.size_t(len(ps.list)), C.size_t(passes))
}

// Reduce is Solve for x mod m.
func (ps *WordPowers) Reduce(passes int) {
	C.mod(unsafe.SliceData(ps.list), C.size_t(len(ps.list)), C.size_t(passes))
}

// Answer returns the last answer to the i'th problem.
func (ps *WordPowers) Answer(i int) uint64 { return uint64(ps.list[i].z) }
