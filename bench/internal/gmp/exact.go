package gmp

/*
#include <gmp.h>
#include <stdlib.h>
*/
import "C"

import (
	"math/big"
	"unsafe"
)

// An ExactPower holds the last power that it computed. It must be freed.
type ExactPower struct {
	z    *C.__mpz_struct
	text *C.char
}

// NewExactPower returns one that holds 0.
func NewExactPower() *ExactPower {
	p := &ExactPower{z: new(C.__mpz_struct)}
	C.mpz_init(p.z)
	return p
}

// Compute calls mpz_ui_pow_ui.
func (p *ExactPower) Compute(x, n uint64) { C.mpz_ui_pow_ui(p.z, C.ulong(x), C.ulong(n)) }

// Print calls mpz_get_str.
func (p *ExactPower) Print() {
	C.free(unsafe.Pointer(p.text))
	p.text = C.mpz_get_str(nil, 10, p.z)
}

// Value returns the power.
func (p *ExactPower) Value() *big.Int { return get(p.z) }

// Text returns what Print made.
func (p *ExactPower) Text() string { return C.GoString(p.text) }

// Free releases the C memory.
func (p *ExactPower) Free() {
	C.free(unsafe.Pointer(p.text))
	C.mpz_clear(p.z)
}
