package ntl

// #include "poly.h"
import "C"

// PowerX sets z = x^n mod f and m, passes times, preparing f each time. The
// coefficients run from the constant term up. If m is a prime with roots of
// unity enough, transformPrime lets NTL use it as its only one.
func PowerX(z, f []uint64, n int64, m uint64, transformPrime bool, passes int) {
	var flag C.int
	if transformPrime {
		flag = 1
	}
	C.ntl_power_x((*C.ulong)(&z[0]), (*C.ulong)(&f[0]), C.long(len(f)-1), C.long(n), C.long(m), flag, C.long(passes))
}
