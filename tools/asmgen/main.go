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
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"

	"github.com/binpow/binpow/tools/asmgen/arm64"
)

// textOutputs lists each file that is written without avo, with its generator.
var textOutputs = map[string]func() []byte{
	"internal/arith/dot.go":         portableDot,
	"internal/arith/kernel_arm64.s": arm64.Arith,
	"internal/mont/scalar_arm64.s":  arm64.Montgomery,
}

// amd64Outputs lists each assembly file for amd64 with the generators of its functions.
var amd64Outputs = []struct {
	path      string
	functions []func(*amd64)
}{
	{"internal/arith/kernel_amd64.s", []func(*amd64){addAsm, subAsm, addMulAsm, mulAsm, sqrAsm, mulLowAsm}},
	{"internal/mont/adx_amd64.s", []func(*amd64){reduceStrips, mulUnrolled, runUnrolled, expWordADX}},
	{"internal/mont/formula_amd64.s", []func(*amd64){evaluateUnrolled}},
	{"internal/mont/avx2_amd64.s", []func(*amd64){productAVX2}},
	{"internal/mont/ifma_amd64.s", []func(*amd64){mulIFMA, sqrIFMA}},
	{"internal/mont/straight_amd64.s", []func(*amd64){productStraight, productPair}},
	{"matrix/tile_amd64.s", []func(*amd64){tileAVX2, tileIFMA("tileOneLimb", 1), tileIFMA("tileTwoLimbs", 2)}},
	{"internal/ntt/kernel_amd64.s", []func(*amd64){
		wideStage("forwardWide", false), wideStage("inverseWide", true),
		narrowStage("forwardNarrow", false), narrowStage("inverseNarrow", true), combineIFMA, pointwiseIFMA, unzipAVX512,
		floatStage("forwardFMA", false), floatStage("inverseFMA", true), combineFMA, pointwiseFMA,
	}},
	{"internal/mont/scan_amd64.s", []func(*amd64){scanAVX512, scanAVX2}},
	{"internal/mont/lanes_amd64.s", []func(*amd64){productLanes, squareShortLanes, gatherLanes, scatterLanes}},
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("asmgen: ")
	if len(os.Args) != 2 {
		log.Fatal("usage: asmgen ROOT")
	}
	for _, out := range amd64Outputs {
		text, err := assemble(out.functions)
		if err != nil {
			log.Fatal(fmt.Errorf("%s: %w", out.path, err))
		}
		write(out.path, text)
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

func assemble(functions []func(*amd64)) ([]byte, error) {
	g := newAMD64()
	for _, generate := range functions {
		generate(g)
	}
	file, err := g.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "tools/asmgen"}).Print(file)
}
