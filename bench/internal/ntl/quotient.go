package ntl

// #include "quotient.h"
import "C"

import "unsafe"

// A Quotient is two polynomials g and h mod f, of degree d, and an exponent n. Mod 2 it is in NTL's GF2X,
// and otherwise in zz_pX. It must be freed.
type Quotient struct{ q *C.ntl_quotient }

// An Operation is what a Quotient computes. All but Prepare and NewPowerOfX find f prepared.
type Operation C.enum_ntl_operation

// The operations.
const (
	Prepare           Operation = C.ntl_prepare // f, and then g²
	Power             Operation = C.ntl_power
	PowerOfX          Operation = C.ntl_power_of_x
	NewPowerOfX       Operation = C.ntl_new_power_of_x
	Product           Operation = C.ntl_product
	Square            Operation = C.ntl_square
	Inverse           Operation = C.ntl_inverse
	SeriesInverse     Operation = C.ntl_series_inverse     // 1/g mod x^d
	IteratedTest      Operation = C.ntl_iterated_test      // 1 if f is irreducible
	DeterministicTest Operation = C.ntl_deterministic_test // the same
	MinimalPolynomial Operation = C.ntl_minimal_polynomial // of the 2d terms in g
)

// NewQuotient takes coefficients mod a prime m, from the constant term up.
func NewQuotient(m uint64, f, g, h []uint64, n int64) Quotient {
	words := func(x []uint64) C.ntl_words {
		return C.ntl_words{coeffs: (*C.ulong)(unsafe.SliceData(x)), length: C.long(len(x))}
	}
	return Quotient{C.ntl_quotient_new(C.long(m), words(f), words(g), words(h), C.long(n))}
}

// Run does the operation passes times.
func (q Quotient) Run(op Operation, passes int) {
	C.ntl_quotient_run(q.q, C.enum_ntl_operation(op), C.long(passes))
}

// Result returns the first coefficients of the last result.
func (q Quotient) Result(length int) []uint64 {
	z := make([]uint64, length)
	C.ntl_quotient_result(q.q, (*C.ulong)(&z[0]), C.long(length))
	return z
}

// Free releases the C memory.
func (q Quotient) Free() { C.ntl_quotient_free(q.q) }
