//go:build !amd64 || purego

package mont

func fullWordsKernelFor(bits int) kernel { return kernelFor(bits) }
