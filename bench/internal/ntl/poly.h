#ifdef __cplusplus
extern "C" {
#endif

void ntl_power_x(unsigned long *z, const unsigned long *f, long degree, long n, long m, int transform_prime, long passes);

#ifdef __cplusplus
}
#endif
