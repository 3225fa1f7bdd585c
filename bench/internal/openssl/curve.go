package openssl

/*
#include <stdlib.h>
#include <openssl/ec.h>
#include <openssl/objects.h>

static int multiply(EC_GROUP *group, EC_POINT *z, EC_POINT *x, BIGNUM *k, size_t passes, BN_CTX *ctx) {
	while (passes--)
		if (!EC_POINT_mul(group, z, NULL, x, k, ctx))
			return 0;
	return 1;
}
*/
import "C"

import (
	"math/big"
	"unsafe"
)

// A Curve is one of OpenSSL's curves, with a point and a scalar to multiply.
type Curve struct {
	ctx           *C.BN_CTX
	group         *C.EC_GROUP
	point, result *C.EC_POINT
	k             *C.BIGNUM
}

// NewCurve returns the curve with a short name such as brainpoolP256r1. OpenSSL has
// code of its own for some names, and otherwise takes a constant-time ladder.
func NewCurve(name string) *Curve {
	s := C.CString(name)
	defer C.free(unsafe.Pointer(s))
	c := &Curve{ctx: C.BN_CTX_new(), group: C.EC_GROUP_new_by_curve_name(C.OBJ_sn2nid(s))}
	must(c.ctx != nil && c.group != nil)
	return c
}

// Params returns the coefficients of y² = x³ + ax + b mod p, and the generator in SEC 1 form.
func (c *Curve) Params() (p, a, b *big.Int, generator []byte) {
	zero := new(big.Int)
	cp, ca, cb := newNumber(zero), newNumber(zero), newNumber(zero)
	defer C.BN_free(cp)
	defer C.BN_free(ca)
	defer C.BN_free(cb)
	must(C.EC_GROUP_get_curve(c.group, cp, ca, cb, c.ctx) == 1)
	return abs(cp), abs(ca), abs(cb), c.encode(C.EC_GROUP_get0_generator(c.group))
}

// Anonymize leaves c nothing but its equation, and must precede Set. Without the order,
// EC_POINT_mul takes signed windows in variable time, which is faster than the ladder.
func (c *Curve) Anonymize() {
	p, a, b, _ := c.Params()
	cp, ca, cb := newNumber(p), newNumber(a), newNumber(b)
	defer C.BN_free(cp)
	defer C.BN_free(ca)
	defer C.BN_free(cb)
	C.EC_GROUP_free(c.group)
	c.group = C.EC_GROUP_new_curve_GFp(cp, ca, cb, c.ctx)
	must(c.group != nil)
}

// Set sets the problem, once: a point in SEC 1 form, and k ≥ 0.
func (c *Curve) Set(point []byte, k *big.Int) {
	c.point, c.result, c.k = C.EC_POINT_new(c.group), C.EC_POINT_new(c.group), newNumber(k)
	must(c.point != nil && c.result != nil)
	must(C.EC_POINT_oct2point(c.group, c.point, (*C.uchar)(&point[0]), C.size_t(len(point)), c.ctx) == 1)
}

// Solve calls EC_POINT_mul passes times. That may leave the result projective.
func (c *Curve) Solve(passes int) {
	must(C.multiply(c.group, c.result, c.point, c.k, C.size_t(passes), c.ctx) == 1)
}

// Answer returns the last result in uncompressed SEC 1 form.
func (c *Curve) Answer() []byte { return c.encode(c.result) }

func (c *Curve) encode(point *C.EC_POINT) []byte {
	data := make([]byte, 1+2*((C.EC_GROUP_get_degree(c.group)+7)/8))
	n := C.EC_POINT_point2oct(c.group, point, C.POINT_CONVERSION_UNCOMPRESSED, (*C.uchar)(&data[0]), C.size_t(len(data)), c.ctx)
	must(n > 0)
	return data[:n]
}

// Free releases the C memory. The curve must not be used afterwards.
func (c *Curve) Free() {
	C.BN_free(c.k)
	C.EC_POINT_free(c.point)
	C.EC_POINT_free(c.result)
	C.EC_GROUP_free(c.group)
	C.BN_CTX_free(c.ctx)
}
