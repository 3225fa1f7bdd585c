// Package openssl calls OpenSSL's big numbers, as a peer to time.
// Any failure inside OpenSSL panics, since it would void the measurement.
package openssl

// #cgo LDFLAGS: -lcrypto
// #include <openssl/bn.h>
// #include <openssl/crypto.h>
// #include <openssl/err.h>
import "C"

import (
	"math/big"
	"unsafe"
)

// Version returns the version of the library that is linked.
func Version() string { return C.GoString(C.OpenSSL_version(C.OPENSSL_VERSION_STRING)) }

// must panics with OpenSSL's last error unless ok.
func must(ok bool) {
	if !ok {
		panic("openssl: " + C.GoString(C.ERR_reason_error_string(C.ERR_get_error())))
	}
}

// newNumber returns a copy of |x| that the caller must free.
func newNumber(x *big.Int) *C.BIGNUM {
	b := x.Bytes()
	z := C.BN_bin2bn((*C.uchar)(unsafe.SliceData(b)), C.int(len(b)), nil)
	must(z != nil)
	return z
}

// abs returns |x|.
func abs(x *C.BIGNUM) *big.Int {
	b := make([]byte, (C.BN_num_bits(x)+7)/8)
	C.BN_bn2bin(x, (*C.uchar)(unsafe.SliceData(b)))
	return new(big.Int).SetBytes(b)
}
