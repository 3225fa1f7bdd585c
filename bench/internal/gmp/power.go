package gmp

/*
#include "build.h"

typedef struct { __mpz_struct z, x, y, m; } power;

static void powm(build *b, char *list, size_t n, size_t passes) {
	power *ps = (power *)list;
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			b->powm(&p->z, &p->x, &p->y, &p->m);
}

static void powm_ui(build *b, char *list, size_t n, size_t passes) {
	power *ps = (power *)list;
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			b->powm_ui(&p->z, &p->x, mpz_get_ui(&p->y), &p->m);
}

static void pow_ui(build *b, char *list, size_t n, size_t passes) {
	power *ps = (power *)list;
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			b->pow_ui(&p->z, &p->x, mpz_get_ui(&p->y));
}

static void invert(build *b, char *list, size_t n, size_t passes) {
	power *ps = (power *)list;
	while (passes--)
		for (power *p = ps; p < ps+n; p++)
			b->invert(&p->z, &p->x, &p->m);
}

// powm_limbs returns the limbs in the result, or -1 if there is none. A length has its number's sign.
static long powm_limbs(build *b, mp_limb_t *z, mp_limb_t *x, long xn, mp_limb_t *y, long yn, mp_limb_t *m, long mn) {
	mpz_t result, base, exponent, modulus;
	mp_limb_t none = 0;
	long n = -1;
	mpz_init(result);
	mpz_roinit_n(base, xn ? x : &none, xn);
	mpz_roinit_n(exponent, yn ? y : &none, yn);
	mpz_roinit_n(modulus, m, mn);
	if (yn >= 0 || mpz_invert(result, base, modulus)) {
		b->powm(result, base, exponent, modulus);
		n = mpz_size(result);
		mpn_copyi(z, mpz_limbs_read(result), n);
	}
	mpz_clear(result);
	return n;
}
*/
import "C"

import (
	"math/big"
	"unsafe"
)

// Powers is a list of problems x^y mod m, held in GMP's own form so that solving
// them takes one call from Go. It must be freed.
type Powers struct {
	build *Build
	list  []C.power
}

// NewPowers returns an empty list.
func (b *Build) NewPowers() *Powers { return &Powers{build: b} }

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
	C.powm(&ps.build.functions, ps.start(), C.size_t(len(ps.list)), C.size_t(passes))
}

// PowmUI is Powm with mpz_powm_ui. Every exponent must fit an unsigned word.
func (ps *Powers) PowmUI(passes int) {
	C.powm_ui(&ps.build.functions, ps.start(), C.size_t(len(ps.list)), C.size_t(passes))
}

// PowUI is PowmUI with mpz_pow_ui, which takes no modulus.
func (ps *Powers) PowUI(passes int) {
	C.pow_ui(&ps.build.functions, ps.start(), C.size_t(len(ps.list)), C.size_t(passes))
}

// Invert is Powm with mpz_invert, which takes no exponent.
func (ps *Powers) Invert(passes int) {
	C.invert(&ps.build.functions, ps.start(), C.size_t(len(ps.list)), C.size_t(passes))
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
func (b *Build) Exp(x, y, m *big.Int) *big.Int {
	if m.Sign() == 0 {
		ps := b.NewPowers()
		defer ps.Free()
		ps.Add(x, y, m)
		ps.PowUI(1)
		return ps.Answer(0)
	}
	limbs := func(x []big.Word) *C.mp_limb_t { return (*C.mp_limb_t)(unsafe.Pointer(unsafe.SliceData(x))) }
	size := func(x *big.Int) C.long { return C.long(x.Sign() * len(x.Bits())) }
	z := make([]big.Word, len(m.Bits()))
	n := C.powm_limbs(&b.functions, limbs(z), limbs(x.Bits()), size(x), limbs(y.Bits()), size(y), limbs(m.Bits()), size(m))
	if n < 0 {
		return nil
	}
	return new(big.Int).SetBits(z[:n])
}
