#ifdef __cplusplus
extern "C" {
#endif

// The operations of ntl_quotient_run.
enum ntl_operation {
	ntl_prepare, ntl_power, ntl_power_of_x, ntl_new_power_of_x, ntl_product, ntl_square, ntl_inverse, ntl_series_inverse,
	ntl_iterated_test, ntl_deterministic_test, ntl_minimal_polynomial,
};

typedef struct { const unsigned long *coeffs; long length; } ntl_words;
typedef struct ntl_quotient ntl_quotient;

ntl_quotient *ntl_quotient_new(long m, ntl_words f, ntl_words g, ntl_words h, long n);
void ntl_quotient_run(ntl_quotient *q, enum ntl_operation operation, long passes);
void ntl_quotient_result(ntl_quotient *q, unsigned long *z, long length);
void ntl_quotient_free(ntl_quotient *q);

#ifdef __cplusplus
}
#endif
