package main

import (
	"fmt"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/bench/internal/ntl"
	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/bench/internal/pari"
)

func peerVersions() string {
	return fmt.Sprintf("GMP %s, OpenSSL %s, FLINT %s, NTL %s, PARI %s, math/big of %s, filippo.io/bigmod %s, go-ethereum %s",
		strings.Join(forEachGMP((*gmp.Build).Version), " and "), openssl.Version(), flint.Version(), ntl.Version(), pari.Version(),
		runtime.Version(), moduleVersion("filippo.io/bigmod"), moduleVersion("github.com/ethereum/go-ethereum"))
}

// commit names the code that is measured. It is asked once, since the tree may change in a long run.
var commit = sync.OnceValue(func() string {
	hash, err := exec.Command("git", "rev-parse", "--short=12", "HEAD").Output()
	if err != nil {
		return "unknown"
	}
	name := strings.TrimSpace(string(hash))
	if changes, err := exec.Command("git", "status", "--porcelain", "--", ":/*.go", ":/*.s").Output(); err != nil || len(changes) > 0 {
		name += " with changes"
	}
	return name
})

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
