package flint

/*
#include <flint/ulong_extras.h>

static void is_prime(char *answers, const ulong *ns, size_t n, size_t passes) {
	while (passes--)
		for (size_t i = 0; i < n; i++)
			answers[i] = n_is_prime(ns[i]);
}
*/
import "C"

import "unsafe"

// IsPrime tests every number passes times with n_is_prime.
func IsPrime(answers []bool, ns []uint64, passes int) {
	C.is_prime((*C.char)(unsafe.Pointer(&answers[0])), (*C.ulong)(&ns[0]), C.size_t(len(ns)), C.size_t(passes))
}
