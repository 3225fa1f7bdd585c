package power_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/clitest"
)

func TestPower(t *testing.T) {
	for line, want := range map[string]string{
		"7 100 13":               "9",
		"7^100mod13":             "9",
		"7^100 mod 13":           "9",
		"7 100 mod 13":           "9",
		"7 100 -13":              "9",
		"-- -3 20 11":            "1",
		"-3 20 11":               "1",
		"-3 2":                   "9",
		"-3^2":                   "-9",
		"7 -1 13":                "2",
		"2 100":                  "1267650600228229401496703205376",
		"0 0":                    "1",
		"2 -3":                   "1/8",
		"-2 -3":                  "-1/8",
		"2^-3":                   "1/8",
		"1+1 2+1":                "8",
		"-(2^2) -0x1 13":         "3",
		"-ffdhe2048 1 2^64":      "1",
		"7 10^100 13":            "9",
		"7^10^100 2 13":          "3",
		"-1 9^9^9^9":             "-1",
		"--format hex -3 3":      "-0x1b",
		"-3 --format hex 3":      "-0x1b",
		"0 3 --format=HEX":       "0x0",
		"2 -4 --format hex":      "0x1/0x10",
		"--format dec 2 8":       "256",
		"2 64 --format json":     `{"result":"18446744073709551616"}`,
		"-2 --format json -- -1": `{"result":"-1/2"}`,
	} {
		if got := clitest.Invoke(t, "", strings.Fields(line)...); got != (clitest.Result{Stdout: want + "\n"}) {
			t.Errorf("binpow %s: got %+v, want %s", line, got, want)
		}
	}
}

func TestFilesAndStandardInput(t *testing.T) {
	name := filepath.Join(t.TempDir(), "my modulus.txt")
	if err := os.WriteFile(name, []byte("13\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := clitest.Invoke(t, "100\n", "7", "-", "@"+name); got != (clitest.Result{Stdout: "9\n"}) {
		t.Errorf("three arguments: got %+v", got)
	}
	if got := clitest.Invoke(t, "7^100 mod 13\n", "-"); got != (clitest.Result{Stdout: "9\n"}) {
		t.Errorf("one expression: got %+v", got)
	}
}
