package openssl

/*
#include <stdlib.h>
#include <openssl/evp.h>

enum { SIGN, VERIFY, DECRYPT };

static EVP_PKEY_CTX *start_rsa(int use, const unsigned char *der, long n) {
	EVP_PKEY *key = d2i_PrivateKey(EVP_PKEY_RSA, NULL, &der, n);
	EVP_PKEY_CTX *ctx = key ? EVP_PKEY_CTX_new(key, NULL) : NULL;
	EVP_PKEY_free(key);
	if (ctx && (use == SIGN ? EVP_PKEY_sign_init(ctx) : use == VERIFY ? EVP_PKEY_verify_init(ctx) : EVP_PKEY_decrypt_init(ctx)) > 0)
		return ctx;
	EVP_PKEY_CTX_free(ctx);
	return NULL;
}

// repeat_rsa returns the length of the output, or -1 if a call fails. To VERIFY, the output is an input.
static long repeat_rsa(int use, EVP_PKEY_CTX *ctx, unsigned char *out, size_t room, const unsigned char *in, size_t n, size_t passes) {
	size_t length = room;
	while (passes--) {
		length = room;
		if ((use == SIGN ? EVP_PKEY_sign(ctx, out, &length, in, n) :
			use == VERIFY ? EVP_PKEY_verify(ctx, out, length, in, n) : EVP_PKEY_decrypt(ctx, out, &length, in, n)) <= 0)
			return -1;
	}
	return length;
}
*/
import "C"

import (
	"crypto/rsa"
	"crypto/x509"
	"strings"
	"unsafe"
)

// A Use is what an [RSA] does with its key.
type Use int

// The uses.
const (
	Sign    Use = C.SIGN
	Verify  Use = C.VERIFY
	Decrypt Use = C.DECRYPT
)

// An RSA is a key with a use and a padding, in a context that is set up once.
type RSA struct {
	use Use
	ctx *C.EVP_PKEY_CTX
}

// NewRSA takes options as the command pkeyutl does, such as "rsa_padding_mode:pss".
func NewRSA(key *rsa.PrivateKey, use Use, options ...string) *RSA {
	der := x509.MarshalPKCS1PrivateKey(key)
	r := &RSA{use, C.start_rsa(C.int(use), (*C.uchar)(&der[0]), C.long(len(der)))}
	must(r.ctx != nil)
	for _, option := range options {
		name, value, _ := strings.Cut(option, ":")
		cName, cValue := C.CString(name), C.CString(value)
		must(C.EVP_PKEY_CTX_ctrl_str(r.ctx, cName, cValue) > 0)
		C.free(unsafe.Pointer(cName))
		C.free(unsafe.Pointer(cValue))
	}
	return r
}

// Repeat uses the key on the input passes times, and returns the part of the buffer that holds the output.
// The buffer is as long as the key. To verify, it holds the signature, which must be valid.
func (r *RSA) Repeat(buffer, input []byte, passes int) []byte {
	n := C.repeat_rsa(C.int(r.use), r.ctx, (*C.uchar)(&buffer[0]), C.size_t(len(buffer)), (*C.uchar)(&input[0]), C.size_t(len(input)), C.size_t(passes))
	must(n >= 0)
	return buffer[:n]
}

// Free releases the C memory.
func (r *RSA) Free() { C.EVP_PKEY_CTX_free(r.ctx) }
