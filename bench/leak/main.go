// Leak looks for a difference in time between a fixed secret and random ones, in
// the manner of dudect. It tests consttime on the kernel in use, with modexp as a
// control, and fails if it finds a difference in the first or none in the second.
//
// Usage:
//
//	go run ./leak [-scale FRACTION]
//
// Reparaz, Balasch and Verbauwhede, "Dude, is my code constant time?", 2017.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"math/big"
	"os"
	"runtime"
	"slices"

	"github.com/binpow/binpow/consttime"
	"github.com/binpow/binpow/modexp"
)

// threshold is the |t| that chance passes about once in 150,000 tests.
const threshold = 4.5

func secretPower(o operands) {
	m, err := consttime.NewModulus(o[modulus])
	if err == nil {
		_, err = m.Exp(o[base], o[exponent])
	}
	if err != nil {
		log.Fatal(err)
	}
}

func publicPower(o operands) {
	var x, y, m big.Int
	modexp.Exp(nil, x.SetBytes(o[base]), y.SetBytes(o[exponent]), m.SetBytes(o[modulus]))
}

func main() {
	log.SetFlags(0)
	scale := flag.Float64("scale", 1, "the `fraction` of the full number of samples to take")
	flag.Parse()
	runtime.LockOSThread()

	fmt.Println("| Kernel | Package | Bits | Samples | Base | Exponent | Modulus |\n|---|---|--:|--:|--:|--:|--:|")
	passed, kernel := true, cmp.Or(os.Getenv("BINPOW_KERNEL"), modexp.Kernel())
	for _, c := range []struct {
		name          string
		power         func(operands)
		bits, samples int
		control       bool
	}{
		{"consttime", secretPower, 512, 1_000_000, false},
		{"consttime", secretPower, 2048, 100_000, false},
		{"modexp", publicPower, 512, 10_000, true},
	} {
		samples := int(*scale * float64(c.samples))
		t := experiment(c.power, c.bits, samples)
		fmt.Printf("| `%s` | `%s` | %d | %d | %.1f | %.1f | %.1f |\n", kernel, c.name, c.bits, samples, t[base], t[exponent], t[modulus])
		if c.control {
			passed = passed && slices.Min(t[:]) >= threshold
		} else {
			passed = passed && slices.Max(t[:]) < threshold
		}
	}
	if !passed {
		log.Fatalf("leak: consttime reached |t| = %v, or the control did not", threshold)
	}
}
