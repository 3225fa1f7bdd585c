package gmp

/*
#include <gmp.h>

typedef struct { __mpz_struct z, x, y, m; } power;

static void powm(char *list, size_t n, size_t passes) {
	power *ps = (power *)list;
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			mpz_powm(&p->z, &p->x, &p->y, &p->m);
}

static void powm_ui(char *list, size_t n, size_t passes) {
	power *ps = (power *)list;
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			mpz_powm_ui(&p->z, &p->x, mpz_get_ui(&p->y), &p->m);
}
*/
import "C"

import (
	"math/big"
	"unsafe"
)

// Powers is a list of problems x^y mod m, held in GMP's own form so that solving
// them takes one call from Go. The zero value is an empty list.
type Powers struct{ list []C.power }

// Add appends a problem. It must have an answer: GMP aborts the process if m is 0,
// or if y is negative and x has no inverse.
func (ps *Powers) Add(x, y, m *big.Int) {
	var p C.power
	for _, z := range numbers(&p) {
		C.mpz_init(z)
	}
	set(&p.x, x)
	set(&p.y, y)
	set(&p.m, m)
	ps.list = append(ps.list, p)
}

// Powm solves the whole list passes times with mpz_powm.
func (ps *Powers) Powm(passes int) {
	C.powm(ps.start(), C.size_t(len(ps.list)), C.size_t(passes))
}

// PowmUI is Powm with mpz_powm_ui. Every exponent must fit an unsigned word.
func (ps *Powers) PowmUI(passes int) {
	C.powm_ui(ps.start(), C.size_t(len(ps.list)), C.size_t(passes))
}

// start hides the list's type from cgo, which would check every pointer in it at each call.
func (ps *Powers) start() *C.char { return (*C.char)(unsafe.Pointer(unsafe.SliceData(ps.list))) }

// Answer returns the last answer to the i'th problem.
func (ps *Powers) Answer(i int) *big.Int { return get(&ps.list[i].z) }

// Free releases the C memory and empties the list.
func (ps *Powers) Free() {
	for i := range ps.list {
		for _, z := range numbers(&ps.list[i]) {
			C.mpz_clear(z)
		}
	}
	ps.list = nil
}

func numbers(p *C.power) []C.mpz_ptr { return []C.mpz_ptr{&p.z, &p.x, &p.y, &p.m} }

// Exp returns x^y mod |m|, or nil if y is negative and x has no inverse.
// If m is 0 it returns x^y, and y must fit an unsigned word.
func Exp(x, y, m *big.Int) *big.Int {
	var ps Powers
	defer ps.Free()
	ps.Add(x, y, m)
	p := &ps.list[0]
	if m.Sign() == 0 {
		C.mpz_pow_ui(&p.z, &p.x, C.ulong(y.Uint64()))
		return get(&p.z)
	}
	if y.Sign() < 0 && C.mpz_invert(&p.z, &p.x, &p.m) == 0 {
		return nil
	}
	ps.Powm(1)
	return get(&p.z)
}
