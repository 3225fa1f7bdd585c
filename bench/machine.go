package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/bench/internal/ntl"
	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/modexp"
)

// describeMachine returns what a reader needs to repeat the measurements.
func describeMachine() string {
	return fmt.Sprintf("Processor: %s, one thread. Kernel: `%s`.\nPeers: math/big of %s, filippo.io/bigmod %s, GMP %s, OpenSSL %s, FLINT %s, NTL %s,\ngo-ethereum %s.\n",
		processor(), modexp.Kernel(),
		runtime.Version(), moduleVersion("filippo.io/bigmod"), gmp.Version(), openssl.Version(), flint.Version(), ntl.Version(),
		moduleVersion("github.com/ethereum/go-ethereum"))
}

// processor returns the processor's name, or its architecture where the system does not tell.
func processor() string {
	info, err := os.ReadFile("/proc/cpuinfo")
	name := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info)
	if err != nil || name == nil {
		return runtime.GOARCH
	}
	return string(name[1])
}

func moduleVersion(path string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, dep := range info.Deps {
			if dep.Path == path {
				return dep.Version
			}
		}
	}
	return "(unknown version)"
}
