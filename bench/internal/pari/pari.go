// Package pari calls the library of PARI/GP, as a peer to time.
package pari

/*
#cgo LDFLAGS: -lpari
#include <pari/pari.h>

// PARI must leave the signals to Go, and GMP's allocator to the other peers.
static void start(void) {
	pari_init_opts(1 << 28, 1 << 20, INIT_DFTm | INIT_noINTGMPm);
	paristack_setsize(1 << 28, 1UL << 32);
	sd_nbthreads("1", d_SILENT);
	DEBUGMEM = 0;
}

static long version(void) { return paricfg_version_code; }

// evaluate and apply return a copy of the value on the heap, or NULL and a message.
static GEN evaluate(const char *text, char **message) {
	pari_sp top = avma;
	GEN volatile z = NULL;
	pari_CATCH(CATCH_ALL) { *message = pari_err2str(pari_err_last()); }
	pari_TRY { z = gclone(gp_read_str(text)); } pari_ENDCATCH;
	set_avma(top);
	return z;
}

static GEN apply_times(GEN f, GEN arguments, long passes, char **message) {
	pari_sp top = avma;
	GEN volatile z = NULL;
	pari_CATCH(CATCH_ALL) { *message = pari_err2str(pari_err_last()); }
	pari_TRY {
		for (long i = 1; i < passes; i++, set_avma(top))
			closure_callgenvec(f, arguments);
		z = gclone(closure_callgenvec(f, arguments));
	} pari_ENDCATCH;
	set_avma(top);
	return z;
}

static GEN singleton(GEN x) {
	pari_sp top = avma;
	GEN z = gclone(mkvec(x));
	set_avma(top);
	return z;
}
*/
import "C"

import (
	"fmt"
	"runtime"
	"sync"
	"unsafe"
)

// thread returns the queue of the thread that runs PARI, whose state is local to one.
var thread = sync.OnceValue(func() chan<- func() {
	queue := make(chan func())
	go func() {
		runtime.LockOSThread()
		C.start()
		for f := range queue {
			f()
		}
	}()
	return queue
})

func run(f func()) {
	done := make(chan struct{})
	thread() <- func() { f(); close(done) }
	<-done
}

// Version returns the version of the library that is linked.
func Version() string {
	v := int(C.version())
	return fmt.Sprintf("%d.%d.%d", v>>16, v>>8&255, v&255)
}

// A Value is any object of GP's, a function included. It must be freed.
// An error in GP is a mistake in the benchmark, and panics.
type Value struct{ gen C.GEN }

func compute(f func(message **C.char) C.GEN) (v Value) {
	var message *C.char
	if run(func() { v.gen = f(&message) }); v.gen == nil {
		panic("PARI: " + C.GoString(message))
	}
	return v
}

// Evaluate returns the value of an expression.
func Evaluate(expression string) Value {
	text := C.CString(expression)
	defer C.free(unsafe.Pointer(text))
	return compute(func(message **C.char) C.GEN { return C.evaluate(text, message) })
}

// Apply calls the function v passes times on the elements of a vector, and returns its last result.
func (v Value) Apply(arguments Value, passes int) Value {
	return compute(func(message **C.char) C.GEN { return C.apply_times(v.gen, arguments.gen, C.long(passes), message) })
}

// View returns, as GP prints it, what a function such as "lift" makes of v. With no function it prints v.
func (v Value) View(function string) (text string) {
	if function != "" {
		f, argument := Evaluate(function), compute(func(**C.char) C.GEN { return C.singleton(v.gen) })
		defer f.Free()
		defer argument.Free()
		v = f.Apply(argument, 1)
		defer v.Free()
	}
	run(func() {
		s := C.GENtostr(v.gen)
		text = C.GoString(s)
		C.pari_free(unsafe.Pointer(s))
	})
	return text
}

// Free releases the value. The zero Value needs none, and takes it.
func (v Value) Free() {
	if v.gen != nil {
		run(func() { C.gunclone(v.gen) })
	}
}
