package gmp

// #include <gmp.h>
import "C"

// Fibonacci calls mpz_fib_ui, and holds the result in place of a power.
func (p *ExactPower) Fibonacci(n uint64) { C.mpz_fib_ui(p.z, C.ulong(n)) }
