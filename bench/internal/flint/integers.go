package flint

// #include <flint/fmpz_vec.h>
import "C"

import (
	"math/big"
	"unsafe"
)

// setInt sets z, which must be initialized, to x.
func setInt(z *C.fmpz, x *big.Int) {
	if x.Sign() == 0 {
		C.fmpz_zero(z)
		return
	}
	words := x.Bits()
	C.fmpz_set_ui_array(z, (*C.ulong)(unsafe.Pointer(&words[0])), C.slong(len(words)))
	if x.Sign() < 0 {
		C.fmpz_neg(z, z)
	}
}

// getInt returns the value of x.
func getInt(x *C.fmpz) *big.Int {
	var size C.fmpz
	defer C.fmpz_clear(&size)
	C.fmpz_abs(&size, x)
	words := make([]big.Word, C.fmpz_size(x)+1)
	C.fmpz_get_ui_array((*C.ulong)(unsafe.Pointer(&words[0])), C.slong(len(words)), &size)
	z := new(big.Int).SetBits(words)
	if C.fmpz_sgn(x) < 0 {
		z.Neg(z)
	}
	return z
}

// Integers is a vector of integers in FLINT's memory. It must be freed.
type Integers []C.fmpz

// NewIntegers returns a copy of xs, which must not be empty. A nil element stands for 0.
func NewIntegers(xs ...*big.Int) Integers {
	v := unsafe.Slice(C._fmpz_vec_init(C.slong(len(xs))), len(xs))
	for i, x := range xs {
		if x != nil {
			setInt(&v[i], x)
		}
	}
	return v
}

// Values returns the elements.
func (v Integers) Values() []*big.Int {
	xs := make([]*big.Int, len(v))
	for i := range v {
		xs[i] = getInt(&v[i])
	}
	return xs
}

// Free releases the C memory.
func (v Integers) Free() { C._fmpz_vec_clear(&v[0], C.slong(len(v))) }
