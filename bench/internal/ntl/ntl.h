#ifdef __cplusplus
extern "C" {
#endif

const char *ntl_version(void);
void ntl_matrix_power(unsigned long *z, const unsigned long *x, long size, long n, long m, long passes);

#ifdef __cplusplus
}
#endif
