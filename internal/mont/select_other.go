//go:build !amd64 || purego

package mont

import "github.com/binpow/binpow/internal/arith"

func kernelFor(bits int) kernel { return portableKernelFor(arith.Words(bits)) }

// Speedup returns about how many Montgomery products, for a modulus of the
// given length, take the time of one product and one long division.
func Speedup(int) float64 { return portableSpeedup }
