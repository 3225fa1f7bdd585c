// Package mpfr calls MPFR, as a peer to time.
package mpfr

/*
#cgo LDFLAGS: -lmpfr -lgmp
#include <stdlib.h>
#include <mpfr.h>

typedef struct { mpfr_t z, x; } power;

static power *new_power(const char *x, long precision) {
	power *p = malloc(sizeof *p);
	mpfr_inits2(precision, p->z, p->x, NULL);
	mpfr_set_str(p->x, x, 0, MPFR_RNDN);
	return p;
}

static void power_of(power *p, long n, long passes) {
	while (passes--)
		mpfr_pow_si(p->z, p->x, n, MPFR_RNDN);
}

static char *text(power *p) {
	char *s;
	mpfr_asprintf(&s, "%Ra", p->z);
	return s;
}

static void free_power(power *p) {
	mpfr_clears(p->z, p->x, NULL);
	free(p);
}
*/
import "C"

import (
	"math/big"
	"unsafe"
)

// A Power is a base, and the last power of it that was computed. It must be freed.
type Power struct {
	p         *C.power
	precision uint
}

// NewPower returns the Power of x, at x's precision.
func NewPower(x *big.Float) Power {
	text := C.CString(x.Text('p', 0))
	defer C.free(unsafe.Pointer(text))
	return Power{C.new_power(text, C.long(x.Prec())), x.Prec()}
}

// Raise calls mpfr_pow_si passes times.
func (p Power) Raise(n, passes int) { C.power_of(p.p, C.long(n), C.long(passes)) }

// Value returns the power.
func (p Power) Value() *big.Float {
	text := C.text(p.p)
	defer C.mpfr_free_str(text)
	z, _ := new(big.Float).SetPrec(p.precision).SetString(C.GoString(text))
	return z
}

// Free releases the C memory.
func (p Power) Free() { C.free_power(p.p) }
