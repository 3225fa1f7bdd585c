//go:build !race

// The race detector makes sync.Pool drop items at random, which changes the memory in use.

package consttime_test

import (
	"fmt"
	"math/big"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/binpow/binpow/consttime"
	"github.com/binpow/binpow/internal/ring"
	"github.com/binpow/binpow/internal/testnum"
	"github.com/binpow/binpow/modexp"
)

// secrets are the operands of a power, all of one length.
type secrets struct{ x, y, m []byte }

// veryDifferent returns operands that share only their length.
func veryDifferent(size int) []secrets {
	src, bits := testnum.New(4), 8*size
	ones := testnum.Plus(testnum.Pow2(bits), -1)
	var list []secrets
	for _, c := range [][3]*big.Int{
		{src.Uniform(bits), src.Uniform(bits), src.Odd(bits)},
		{src.Uniform(bits), src.Uniform(bits), ones},
		{new(big.Int), new(big.Int), big.NewInt(1)},
		{ones, ones, big.NewInt(3)},
		{big.NewInt(2), testnum.Pow2(bits - 1), testnum.Plus(testnum.Pow2(bits-1), 1)},
	} {
		list = append(list, secrets{fill(c[0], size), fill(c[1], size), fill(c[2], size)})
	}
	return list
}

// trace lists the kernel calls and table reads of work. Memory is named by the
// order in which it first appears, so a read of one entry in place of another shows.
func trace(work func()) (calls []string) {
	// Each run starts with no workspaces in the pools, and frees none that it makes.
	runtime.GC()
	runtime.GC()
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	names := make(map[*ring.Word]int)
	ring.Observe(func(call string, operands ...[]ring.Word) {
		for _, x := range operands {
			if _, ok := names[&x[0]]; !ok {
				names[&x[0]] = len(names)
			}
			call += fmt.Sprintf(" %d[%d]", names[&x[0]], len(x))
		}
		calls = append(calls, call)
	}, work)
	return calls
}

// leaks reports whether the trace of work depends on the secrets.
func leaks(t *testing.T, list []secrets, work func(secrets)) bool {
	t.Helper()
	first := trace(func() { work(list[0]) })
	if len(first) < 10 {
		t.Fatalf("only %d calls were seen", len(first))
	}
	return slices.ContainsFunc(list[1:], func(s secrets) bool { return !slices.Equal(first, trace(func() { work(s) })) })
}

func TestTraceDependsOnLengthsAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	number := func(b []byte) *big.Int { return new(big.Int).SetBytes(b) }
	for name, work := range map[string]func(*consttime.Modulus, secrets){
		"Exp":       func(m *consttime.Modulus, s secrets) { _, _ = m.Exp(slices.Concat(s.x, s.y), s.y) },
		"ExpLadder": func(m *consttime.Modulus, s secrets) { _, _ = m.ExpLadder(s.x, s.y) },
		"Mul":       func(m *consttime.Modulus, s secrets) { _, _ = m.Mul(s.x, s.y) },
		"MultiExp":  func(m *consttime.Modulus, s secrets) { _, _ = m.MultiExp([][]byte{s.x, s.y}, [][]byte{s.y, s.x}) },
		"ExpBig": func(m *consttime.Modulus, s secrets) {
			y := number(s.y)
			if number(s.x).BitLen() == 2 {
				y.Neg(y)
			}
			_, _ = m.ExpBig(nil, number(s.x), y, 8*len(s.y))
		},
		"ExpSigned": func(m *consttime.Modulus, s secrets) { _, _ = m.ExpSigned([]byte{2}, s.y, int(s.x[len(s.x)-1]&1)) },
		"NewSquareModulus": func(_ *consttime.Modulus, s secrets) {
			m, _ := consttime.NewSquareModulus(slices.Concat(s.y[len(s.y)/2:], s.m))
			_, _ = m.Exp(s.x, s.y)
		},
		"Factored": func(_ *consttime.Modulus, s secrets) {
			p := fill(primeFrom(testnum.Plus(number(s.m[len(s.m)-7:]), 6)), len(s.m))
			f, _ := consttime.NewFactored(consttime.Factor{Prime: p, Power: 2}, consttime.Factor{Prime: []byte{3}, Power: 3})
			_, _ = f.Exp(s.x, slices.Concat(s.y, s.y))
		},
		"FixedBase": func(m *consttime.Modulus, s secrets) {
			f, _ := m.NewFixedBase(s.x, len(s.y))
			_, _ = f.Exp(s.y)
		},
		"Batch": func(_ *consttime.Modulus, s secrets) {
			_, _ = consttime.Batch(t.Context(), slices.Repeat([]consttime.Job{{Base: s.x, Exp: s.y, Mod: s.m}}, 8))
		},
	} {
		for _, size := range []int{16, 80} {
			if leaks(t, veryDifferent(size), func(s secrets) { work(prepared(t, s.m), s) }) {
				t.Errorf("the calls of %s at %d bytes depend on the secrets", name, size)
			}
		}
	}

	// The control has two exponents that differ in one byte, and have as many ones.
	control := veryDifferent(80)[:1]
	for i := range control[0].y {
		control[0].y[i] = 0xb1
	}
	control = append(control, secrets{control[0].x, slices.Clone(control[0].y), control[0].m})
	control[1].y[40] = 0xd1
	variableTime := func(s secrets) { modexp.Exp(nil, number(s.x), number(s.y), number(s.m)) }
	if !leaks(t, control, variableTime) {
		t.Error("the test does not catch the variable-time loop")
	}
	if leaks(t, []secrets{control[0], control[0]}, variableTime) {
		t.Error("the test tells a run from its own repeat")
	}
}
