// Package flint calls FLINT, as a peer to time.
package flint

/*
#cgo LDFLAGS: -lflint -lgmp
#include <flint/ulong_extras.h>

static const char *version(void) { return flint_version; }

typedef struct { ulong z, x, y, m, inverse; } power;

static void powmod(power *ps, size_t n, size_t passes) {
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			p->z = n_powmod2_ui_preinv(p->x, p->y, p->m, p->inverse);
}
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

// Answer returns the last answer to the i'th problem.
func (ps *WordPowers) Answer(i int) uint64 { return uint64(ps.list[i].z) }
