// Package ntl calls NTL, as a peer to time.
package ntl

// #cgo LDFLAGS: -lntl -lgmp
// #include "ntl.h"
import "C"

// Version returns the version of the library that is linked.
func Version() string { return C.GoString(C.ntl_version()) }

// MaxModulus is the largest that NTL's one-word types take.
const MaxModulus = 1<<60 - 1

// MatrixPower sets z = x^n mod m, passes times, for square matrices by rows.
func MatrixPower(z, x []uint64, size int, n int64, m uint64, passes int) {
	C.ntl_matrix_power((*C.ulong)(&z[0]), (*C.ulong)(&x[0]), C.long(size), C.long(n), C.long(m), C.long(passes))
}
