//go:build !amd64 || purego

package mont

import "github.com/binpow/binpow/internal/arith"

func kernelFor(bits int) kernel { return portableKernelFor(arith.Words(bits)) }
