package gmp

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdlib.h>
#include "build.h"

static build linked(void) {
	return (build){mpz_powm, mpz_powm_ui, mpz_ui_pow_ui, mpz_fib_ui, mpz_get_str, mpz_probab_prime_p, mpz_pow_ui, mpz_invert, &gmp_version};
}

// load returns the loader's error, or NULL. Without RTLD_DEEPBIND, the calls that
// the library makes to itself would go to the linked one, which has the same names.
static const char *load(build *b, const char *path) {
	void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
	int found = library &&
		(b->powm = dlsym(library, "__gmpz_powm")) &&
		(b->powm_ui = dlsym(library, "__gmpz_powm_ui")) &&
		(b->ui_pow_ui = dlsym(library, "__gmpz_ui_pow_ui")) &&
		(b->fib_ui = dlsym(library, "__gmpz_fib_ui")) &&
		(b->get_str = dlsym(library, "__gmpz_get_str")) &&
		(b->probab_prime_p = dlsym(library, "__gmpz_probab_prime_p")) &&
		(b->pow_ui = dlsym(library, "__gmpz_pow_ui")) &&
		(b->invert = dlsym(library, "__gmpz_invert")) &&
		(b->version = dlsym(library, "__gmp_version"));
	return found ? NULL : dlerror();
}
*/
import "C"

import (
	"fmt"
	"runtime"
	"unsafe"
)

// A Build is one copy of GMP. Their speeds differ by up to a half, and which is the
// faster depends on the processor and the size, so a benchmark times all that it has.
type Build struct{ functions C.build }

// Linked is the build that the program was linked with.
var Linked = &Build{C.linked()}

// Load returns the build in a shared library, which stays loaded for good.
func Load(path string) (*Build, error) {
	// The loader's message belongs to the thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	name := C.CString(path)
	defer C.free(unsafe.Pointer(name))
	b := new(Build)
	if message := C.load(&b.functions, name); message != nil {
		return nil, fmt.Errorf("loading GMP: %s", C.GoString(message))
	}
	return b, nil
}

// Version returns the build's version, such as "6.3.0".
func (b *Build) Version() string { return C.GoString(*b.functions.version) }
