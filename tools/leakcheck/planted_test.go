//go:build linux && amd64

package leakcheck

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/binpow/binpow/internal/testenv"
	"github.com/binpow/binpow/tools/trace"
)

// A plant is a change to the library that leaks and leaves every result right.
type plant struct {
	file, old, new string
	subject        string // a test that must find it
	kind           trace.Kind
	function       string // where, in part
}

var plants = map[string]plant{
	"an early return": {
		"internal/arith/secret.go", "Assign(z, x []Word) {", "Assign(z, x []Word) {\nif m == 0 { return }",
		"Mul", trace.Branch, "",
	},
	"an if around the ladder's swap": {
		"internal/secret/window.go", "bit.Swap(low, high)", "if bit != 0 { bit.Swap(low, high) }",
		"ExpLadder", trace.Branch, "Ladder",
	},
	"an index in place of a scan": {
		"internal/secret/window.go", "return t.ring.Select(t.entries, digits)", "return t.entries[int(digits[0])*t.ring.Stride():][:t.ring.Len()]",
		"MultiExp", trace.Address, "",
	},
	"a division": {
		"fastrsa/crt.go", "order[0] &^= 1", "order[0] -= order[0] % secret.Word(len(key.Primes))",
		"RSA$", trace.Division, "privateKey",
	},
	"a branch in assembly": {
		"internal/arith/kernel_amd64.s", "TEXT ·subAsm(SB), NOSPLIT, $0-40", "TEXT ·subAsm(SB), NOSPLIT, $0-40\nMOVQ x+8(FP), AX\nTESTB $4, (AX)\nJEQ 2(PC)\nXORL AX, AX",
		"Mul", trace.Branch, "subAsm",
	},
}

func TestPlantedLeaksAreFound(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the library again for each leak")
	}
	for name, p := range plants {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			output, err := runChild(p.build(t), "strips", "-test.run=^TestSecretsLeaveNoTrace$/^"+p.subject)
			if want := regexp.MustCompile("shows by " + string(p.kind) + " at .*" + p.function); err == nil || !want.Match(output) {
				t.Errorf("want a failure that matches %q, got %v:\n%s", want, err, output)
			}
		})
	}
}

// build returns this test's binary, with the change laid over the source.
func (p plant) build(t *testing.T) string {
	dir, original := t.TempDir(), must(filepath.Abs(filepath.Join("../..", p.file)))
	source := string(must(os.ReadFile(original)))
	if !strings.Contains(source, p.old) {
		t.Fatalf("%s no longer has %q", p.file, p.old)
	}
	write := func(name string, text []byte) string {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	changed := write(filepath.Base(p.file), []byte(strings.ReplaceAll(source, p.old, p.new)))
	overlay := write("overlay.json", must(json.Marshal(map[string]any{"Replace": map[string]string{original: changed}})))
	binary := filepath.Join(dir, "planted.test")
	if output, err := exec.Command(testenv.Program(t, "go"), "test", "-c", "-vet=off", "-overlay", overlay, "-o", binary).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return binary
}
