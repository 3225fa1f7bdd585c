// Instructions counts the arm64 instructions that binpow and math/big execute in
// a power, and prints a table of docs/performance.md. It runs on any Linux with
// qemu-user, in the bench folder:
//
//	go run ./instructions [BITS...]
//
// It builds itself for arm64, and has the emulator log every instruction. Two
// runs differ only in the length of the exponent, so start-up cancels out.
package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"math/big"
	"math/rand"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"

	"github.com/binpow/binpow/modexp"
)

var libraries = map[string]func(z, x, y, m *big.Int) *big.Int{"math/big": (*big.Int).Exp, "binpow": modexp.Exp}

func main() {
	log.SetFlags(0)
	run := table
	if len(os.Args) == 4 && libraries[os.Args[1]] != nil {
		run = guest
	}
	if err := run(); err != nil {
		log.Fatal("instructions: ", err)
	}
}

// guest computes one power under the emulator, and prints its lowest word.
func guest() error {
	bits, errBits := strconv.Atoi(os.Args[2])
	expBits, errExp := strconv.Atoi(os.Args[3])
	if err := errors.Join(errBits, errExp); err != nil {
		return err
	}
	r := rand.New(rand.NewSource(1))
	draw := func(bits int) *big.Int {
		x := new(big.Int).Rand(r, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
		return x.SetBit(x, 0, 1).SetBit(x, bits-1, 1)
	}
	x, m := draw(bits-1), draw(bits)
	_, err := fmt.Println(libraries[os.Args[1]](new(big.Int), x, draw(expBits), m).Uint64())
	return err
}

func table() error {
	dir, err := os.MkdirTemp("", "instructions")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the table is worth more than the folder
	program := filepath.Join(dir, "guest")
	build := exec.Command("go", "build", "-o", program, "./instructions")
	build.Env, build.Stderr = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0"), os.Stderr
	if err := build.Run(); err != nil {
		return err
	}

	fmt.Println("| Bits | math/big | binpow | math/big ÷ binpow |\n|---|--:|--:|--:|")
	sizes := os.Args[1:]
	if len(sizes) == 0 {
		sizes = []string{"256", "384", "512", "1024", "2048", "4096"}
	}
	for _, size := range sizes {
		bits, err := strconv.Atoi(size)
		if err != nil || bits < 128 || bits%64 != 0 {
			return fmt.Errorf("the size %q is not a multiple of 64 from 128 up", size)
		}
		theirs, want, err := perLimbProduct(program, "math/big", bits)
		if err != nil {
			return err
		}
		ours, got, err := perLimbProduct(program, "binpow", bits)
		if err != nil {
			return err
		}
		if got != want {
			return fmt.Errorf("at %d bits math/big gives %q and binpow %q", bits, want, got)
		}
		fmt.Printf("| %d | %.2f | %.2f | %.2f |\n", bits, theirs, ours, math.Floor(100*theirs/ours)/100)
	}
	return nil
}

// perLimbProduct returns the instructions for one more bit of exponent, over the
// 2n² limb products of a plain Montgomery product.
func perLimbProduct(program, library string, bits int) (instructions float64, answers string, err error) {
	const shortExponent = 256
	words := bits / 64
	extra := max(256, 1<<16/(words*words)) // enough to drown the variation in start-up
	short, a, errShort := count(program, library, bits, shortExponent)
	long, b, errLong := count(program, library, bits, shortExponent+extra)
	return float64(long-short) / float64(extra*2*words*words), a + b, errors.Join(errShort, errLong)
}

// count returns the instructions of one run of the guest, and what it printed.
func count(program, library string, bits, expBits int) (instructions int, answer string, err error) {
	var output bytes.Buffer
	cmd := exec.Command("qemu-aarch64", "-d", "exec,nochain", program, library, strconv.Itoa(bits), strconv.Itoa(expBits))
	// The option for one instruction a block has had two names.
	cmd.Env = append(os.Environ(), "QEMU_SINGLESTEP=1", "QEMU_ONE_INSN_PER_TB=1", "GOMAXPROCS=1", "GOGC=off", "GODEBUG=asyncpreemptoff=1")
	cmd.Stdout = &output
	trace, err := cmd.StderrPipe()
	if err != nil {
		return 0, "", err
	}
	if err := cmd.Start(); err != nil {
		return 0, "", err
	}
	instructions, err = mainThreadLines(trace)
	err = errors.Join(err, cmd.Wait())
	return instructions, output.String(), err
}

func mainThreadLines(trace io.Reader) (n int, err error) {
	lines := bufio.NewScanner(trace)
	for lines.Scan() {
		if bytes.HasPrefix(lines.Bytes(), []byte("Trace 0:")) {
			n++
		}
	}
	return n, lines.Err()
}

// The main goroutine stays on the thread whose instructions are counted.
func init() { runtime.LockOSThread() }
