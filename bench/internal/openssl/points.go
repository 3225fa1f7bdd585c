package openssl

/*
#include <openssl/ec.h>

enum { MULTIPLE, MULTIPLE_OF_GENERATOR, PLUS_GENERATOR, DOUBLE, NEGATIVE, PARSE };

static int operate(int operation, EC_GROUP *group, EC_POINT *z, EC_POINT *x, BIGNUM *k, const unsigned char *data, size_t n, BN_CTX *ctx) {
	switch (operation) {
	case MULTIPLE:
		return EC_POINT_mul(group, z, NULL, x, k, ctx);
	case MULTIPLE_OF_GENERATOR:
		return EC_POINT_mul(group, z, k, NULL, NULL, ctx);
	case PLUS_GENERATOR:
		return EC_POINT_add(group, z, x, EC_GROUP_get0_generator(group), ctx);
	case DOUBLE:
		return EC_POINT_dbl(group, z, x, ctx);
	case NEGATIVE:
		return EC_POINT_copy(z, x) && EC_POINT_invert(group, z, ctx);
	default:
		return EC_POINT_oct2point(group, z, data, n, ctx);
	}
}

static int repeat(int operation, EC_GROUP *group, EC_POINT *z, EC_POINT *x, BIGNUM *k, const unsigned char *data, size_t n, size_t passes, BN_CTX *ctx) {
	BIGNUM *a = BN_new(), *b = BN_new();
	int ok = a && b;
	while (ok && passes--)
		ok = operate(operation, group, z, x, k, data, n, ctx) &&
			(operation >= NEGATIVE || EC_POINT_get_affine_coordinates(group, z, a, b, ctx));
	BN_free(a);
	BN_free(b);
	return ok;
}
*/
import "C"

import "unsafe"

// A PointOperation is work on the point P and the scalar k of [Curve.Set].
type PointOperation int

// The operations. Those that leave a projective point go on to find its affine coordinates.
const (
	Multiple            PointOperation = C.MULTIPLE              // k·P
	MultipleOfGenerator PointOperation = C.MULTIPLE_OF_GENERATOR // k·G
	PlusGenerator       PointOperation = C.PLUS_GENERATOR        // P + G
	Double              PointOperation = C.DOUBLE                // 2P
	Negative            PointOperation = C.NEGATIVE              // -P
	Parse               PointOperation = C.PARSE                 // the point whose SEC 1 form is the data
)

// Repeat does an operation passes times, and leaves its result for [Curve.Answer].
func (c *Curve) Repeat(operation PointOperation, data []byte, passes int) {
	must(C.repeat(C.int(operation), c.group, c.result, c.point, c.k, (*C.uchar)(unsafe.SliceData(data)), C.size_t(len(data)), C.size_t(passes), c.ctx) == 1)
}
