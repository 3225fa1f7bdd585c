//go:build !amd64 || purego

package matrix

func kernelFor(uint64) *kernel { return nil }

func (*kernel) sum(*tileSums, []uint64, []uint64, int) { panic("matrix: this build has no kernel") }
