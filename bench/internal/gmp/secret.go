package gmp

/*
#include <stdlib.h>
#include <gmp.h>

static void multiply_mod(mpz_ptr z, mpz_ptr x, mpz_ptr y, mpz_ptr m, size_t passes) {
	mpz_t t;
	mpz_init(t);
	while (passes--) {
		mpz_mul(t, x, y);
		mpz_mod(z, t, m);
	}
	mpz_clear(t);
}

static void secret_power(mpz_ptr z, mpz_ptr x, mpz_ptr y, mpz_ptr m, size_t passes) {
	while (passes--)
		mpz_powm_sec(z, x, y, m);
}

// mpn_sec_invert destroys its operand.
static void secret_inverse(mpz_ptr z, mpz_ptr x, mpz_ptr m, size_t passes) {
	mp_size_t n = mpz_size(m);
	mp_limb_t *copy = malloc((n + mpn_sec_invert_itch(n)) * sizeof *copy), *result = mpz_limbs_write(z, n);
	while (passes--) {
		mpn_zero(copy, n);
		mpn_copyi(copy, mpz_limbs_read(x), mpz_size(x));
		mpn_sec_invert(result, copy, mpz_limbs_read(m), n, 2 * n * GMP_NUMB_BITS, copy + n);
	}
	mpz_limbs_finish(z, n);
	free(copy);
}

static void jacobi_symbol(mpz_ptr z, mpz_ptr x, mpz_ptr m, size_t passes) {
	while (passes--)
		mpz_set_si(z, mpz_jacobi(x, m));
}
*/
import "C"

import "math/big"

// Operands are x, y and a modulus m, in GMP's own form, and the last result. Each
// operation takes the number of times to repeat it. They must be freed.
type Operands struct{ z, x, y, m C.__mpz_struct }

// NewOperands returns copies of the numbers.
func NewOperands(x, y, m *big.Int) *Operands {
	o := new(Operands)
	for _, z := range o.all() {
		C.mpz_init(z)
	}
	set(&o.x, x)
	set(&o.y, y)
	set(&o.m, m)
	return o
}

func (o *Operands) all() []C.mpz_ptr { return []C.mpz_ptr{&o.z, &o.x, &o.y, &o.m} }

// MulMod is mpz_mul and mpz_mod.
func (o *Operands) MulMod(passes int) { C.multiply_mod(&o.z, &o.x, &o.y, &o.m, C.size_t(passes)) }

// SecretPower is mpz_powm_sec, for y > 0 and an odd m.
func (o *Operands) SecretPower(passes int) { C.secret_power(&o.z, &o.x, &o.y, &o.m, C.size_t(passes)) }

// SecretInverse is mpn_sec_invert, for an odd m and an x below it that has an inverse.
func (o *Operands) SecretInverse(passes int) { C.secret_inverse(&o.z, &o.x, &o.m, C.size_t(passes)) }

// Jacobi is mpz_jacobi of x over an odd m.
func (o *Operands) Jacobi(passes int) { C.jacobi_symbol(&o.z, &o.x, &o.m, C.size_t(passes)) }

// Answer returns the last result.
func (o *Operands) Answer() *big.Int { return get(&o.z) }

// Free releases the C memory.
func (o *Operands) Free() {
	for _, z := range o.all() {
		C.mpz_clear(z)
	}
}
