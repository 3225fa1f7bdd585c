// Package testenv finds what tests need from outside the project: public test
// vectors and other programs. A test skips when one is missing, except in CI,
// where that is a failure.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Skip ends a test that lacks something, saying what. In CI it fails the test.
func Skip(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// Vectors returns the text of a file in the folder that BINPOW_VECTORS names.
func Vectors(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("BINPOW_VECTORS")
	if dir == "" {
		Skip(t, "needs %s: set BINPOW_VECTORS to the folder of test vectors", name)
	}
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Program returns the path of an outside program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Skip(t, "needs the program %s: %v", name, err)
	}
	return path
}
