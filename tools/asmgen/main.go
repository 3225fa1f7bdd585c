// Command asmgen writes all of binpow's assembly. Run it with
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
)

// outputs lists each assembly file with the generators of its functions.
var outputs = []struct {
	path      string
	functions []func(*amd64)
}{
	{"internal/arith/kernel_amd64.s", []func(*amd64){addADX, subADX, addMulADX, mulADX, sqrADX, mulLowADX}},
	{"internal/mont/adx_amd64.s", []func(*amd64){reduceADX, mulUnrolled, runUnrolled, expWordADX}},
	{"internal/mont/formula_amd64.s", []func(*amd64){evaluateUnrolled}},
	{"internal/mont/ifma_amd64.s", []func(*amd64){mulIFMA, sqrIFMA}},
	{"internal/mont/straight_amd64.s", []func(*amd64){productStraight, productPair}},
	{"matrix/tile_amd64.s", []func(*amd64){tileAVX2, tileIFMA("tileOneLimb", 1), tileIFMA("tileTwoLimbs", 2)}},
	{"internal/ntt/kernel_amd64.s", []func(*amd64){
		wideStage("forwardWide", false), wideStage("inverseWide", true),
		narrowStage("forwardNarrow", false), narrowStage("inverseNarrow", true), combineIFMA, pointwiseIFMA, unzipAVX512,
		scalarStage("forwardMULX", false), scalarStage("inverseMULX", true), combineMULX,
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
	for _, out := range outputs {
		text, err := assemble(out.functions)
		if err != nil {
			log.Fatal(fmt.Errorf("%s: %w", out.path, err))
		}
		if err := os.WriteFile(filepath.Join(os.Args[1], out.path), text, 0o644); err != nil {
			log.Fatal(err)
		}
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
