package openssl

/*
#include <openssl/evp.h>
#include <openssl/rsa.h>

static EVP_PKEY_CTX *new_signer(const unsigned char *der, long n) {
	EVP_PKEY *key = d2i_PrivateKey(EVP_PKEY_RSA, NULL, &der, n);
	EVP_PKEY_CTX *ctx = key ? EVP_PKEY_CTX_new(key, NULL) : NULL;
	EVP_PKEY_free(key);
	if (ctx && EVP_PKEY_sign_init(ctx) > 0 && EVP_PKEY_CTX_set_signature_md(ctx, EVP_sha256()) > 0)
		return ctx;
	EVP_PKEY_CTX_free(ctx);
	return NULL;
}

static int sign(EVP_PKEY_CTX *ctx, unsigned char *signature, size_t n, const unsigned char *digest, size_t passes) {
	while (passes--)
		if (EVP_PKEY_sign(ctx, signature, &n, digest, 32) <= 0)
			return 0;
	return 1;
}
*/
import "C"

import (
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
)

// A Signer makes PKCS #1 v1.5 signatures with SHA-256, through a context that is set up once.
type Signer struct {
	ctx       *C.EVP_PKEY_CTX
	signature []byte
}

// NewSigner returns a Signer for key.
func NewSigner(key *rsa.PrivateKey) *Signer {
	der := x509.MarshalPKCS1PrivateKey(key)
	ctx := C.new_signer((*C.uchar)(&der[0]), C.long(len(der)))
	must(ctx != nil)
	return &Signer{ctx, make([]byte, key.Size())}
}

// Sign signs the digest passes times, and returns the signature.
func (s *Signer) Sign(digest [sha256.Size]byte, passes int) []byte {
	must(C.sign(s.ctx, (*C.uchar)(&s.signature[0]), C.size_t(len(s.signature)), (*C.uchar)(&digest[0]), C.size_t(passes)) == 1)
	return s.signature
}

// Free releases the C memory.
func (s *Signer) Free() { C.EVP_PKEY_CTX_free(s.ctx) }
