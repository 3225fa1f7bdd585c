#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include "quotient.h"

using namespace NTL;

struct ntl_quotient {
	virtual void run(ntl_operation operation, long passes) = 0;
	virtual unsigned long coefficient(long i) = 0;
	virtual ~ntl_quotient() {}
};

namespace {

long DetIrredTest(const GF2X &f) { return IterIrredTest(f); } // NTL has only the one test mod 2

template <class Poly, class Modulus> struct quotient : ntl_quotient {
	zz_pContext context; // NTL's is local to a thread, and Go may call from any
	Poly f, g, h, z;
	Modulus modulus;
	ZZ n;

	static Poly from(ntl_words x) {
		Poly z;
		for (long i = x.length - 1; i >= 0; i--)
			SetCoeff(z, i, x.coeffs[i]);
		return z;
	}

	quotient(ntl_words f, ntl_words g, ntl_words h, long n) : f(from(f)), g(from(g)), h(from(h)), modulus(this->f), n(n) {
		context.save();
	}

	void run(ntl_operation operation, long passes) override {
		context.restore();
		long d = deg(f);
		while (passes--)
			switch (operation) {
			case ntl_prepare: SqrMod(z, g, Modulus(f)); break;
			case ntl_power: PowerMod(z, g, n, modulus); break;
			case ntl_power_of_x: PowerXMod(z, n, modulus); break;
			case ntl_new_power_of_x: PowerXMod(z, n, Modulus(f)); break;
			case ntl_product: MulMod(z, g, h, modulus); break;
			case ntl_square: SqrMod(z, g, modulus); break;
			case ntl_inverse: InvMod(z, g, f); break;
			case ntl_series_inverse: InvTrunc(z, g, d); break;
			case ntl_iterated_test: z = IterIrredTest(f); break;
			case ntl_deterministic_test: z = DetIrredTest(f); break;
			case ntl_minimal_polynomial: MinPolySeq(z, VectorCopy(g, 2 * d), d); break;
			}
	}

	unsigned long coefficient(long i) override {
		context.restore();
		return rep(coeff(z, i));
	}
};

} // namespace

ntl_quotient *ntl_quotient_new(long m, ntl_words f, ntl_words g, ntl_words h, long n) {
	if (m == 998244353)
		zz_p::UserFFTInit(m);
	else
		zz_p::init(m);
	if (m == 2)
		return new quotient<GF2X, GF2XModulus>(f, g, h, n);
	return new quotient<zz_pX, zz_pXModulus>(f, g, h, n);
}

void ntl_quotient_run(ntl_quotient *q, ntl_operation operation, long passes) { q->run(operation, passes); }

void ntl_quotient_result(ntl_quotient *q, unsigned long *z, long length) {
	for (long i = 0; i < length; i++)
		z[i] = q->coefficient(i);
}

void ntl_quotient_free(ntl_quotient *q) { delete q; }
