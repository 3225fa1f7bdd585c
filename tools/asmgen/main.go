// Command asmgen writes all of binpow's assembly, and one unrolled loop in Go. Run it with
// "go generate ./..." at the top of the repository.
//
// Usage:
//
//	asmgen ROOT
//
// The Go declarations beside each output file state what its functions do and
// what they require.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/binpow/binpow/tools/asmgen/amd64"
	"github.com/binpow/binpow/tools/asmgen/arm64"
)

// textOutputs lists each file that is written without avo, with its generator.
var textOutputs = map[string]func() []byte{
	"internal/arith/dot.go":               portableDot,
	"internal/arith/kernel_arm64.s":       arm64.Arith,
	"internal/ring/mont/scan_arm64.s":     arm64.Scan,
	"internal/ring/scalar/kernel_arm64.s": arm64.Scalar,
	"internal/ring/neon/kernel_arm64.s":   arm64.NEON,
	"internal/gf2/kernel_arm64.s":         arm64.GF2,
	"internal/fft/kernel_arm64.s":         arm64.FFT,
	"internal/cpu/control_arm64.s":        arm64.CPU,
	"matrix/tile_arm64.s":                 arm64.Matrix,
}

// avoOutputs lists each file that is written with avo, with its generator.
var avoOutputs = map[string]func() ([]byte, error){
	"internal/arith/kernel_amd64.s":            amd64.Arith,
	"internal/arith/divsteps/divsteps_amd64.s": amd64.DivisionSteps,
	"internal/euclid/cross_amd64.s":            amd64.Euclid,
	"internal/oneword/power_amd64.s":           amd64.OneWord,
	"internal/ring/mont/lookup_amd64.s":        amd64.Lookups,
	"internal/ring/scalar/kernel_amd64.s":      amd64.Scalar,
	"internal/ring/ifma/kernel_amd64.s":        amd64.IFMA,
	"internal/ring/fma/kernel_amd64.s":         amd64.FMA,
	"internal/ring/special/kernel_amd64.s":     amd64.PseudoMersenne,
	"internal/fft/kernel_amd64.s":              amd64.FFT,
	"internal/gf2/kernel_amd64.s":              amd64.GF2,
	"internal/ntt/kernel_amd64.s":              amd64.NTT,
	"internal/cpu/control_amd64.s":             amd64.CPU,
	"matrix/tile_amd64.s":                      amd64.Matrix,
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("asmgen: ")
	if len(os.Args) != 2 {
		log.Fatal("usage: asmgen ROOT")
	}
	for path, generate := range avoOutputs {
		text, err := generate()
		if err != nil {
			log.Fatalf("%s: %v", path, err)
		}
		write(path, text)
	}
	for path, generate := range textOutputs {
		write(path, generate())
	}
}

func write(path string, text []byte) {
	if err := os.WriteFile(filepath.Join(os.Args[1], path), text, 0o644); err != nil {
		log.Fatal(err)
	}
}
