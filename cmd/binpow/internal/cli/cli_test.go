package cli

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/binpow/binpow/modexp"
)

// A result is what one run of the command leaves behind.
type result struct {
	stdout, stderr string
	status         int
}

func invoke(t *testing.T, stdin string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	status := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return result{stdout.String(), stderr.String(), status}
}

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
		if got := invoke(t, "", strings.Fields(line)...); got != (result{stdout: want + "\n"}) {
			t.Errorf("binpow %s: got %+v, want %s", line, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, tt := range []struct {
		line   string
		status int
		says   string
	}{
		{"6 -1 9", 1, `the base "6" has no inverse modulo 9`},
		{"0 -1", 1, `the power "0^(-1)" has no value`},
		{"7 2 0", 2, `the modulus "0" is zero`},
		{"7 -1.5", 2, `"1.5" at column 2 of the exponent "-1.5" is not a whole number`},
		{"2^-1 2", 2, `the base "2^-1" is a fraction`},
		{"9 9^9^9", 2, `the power "9^(9^9^9)" has more than 10^15 bits, and the limit is 2^31`},
		{"2 3 9^9^9", 2, "the limit for a modulus is 2^20"},
		{"@no/such/file 2", 2, `the base "@no/such/file" cannot be read`},
		{"- -", 2, "an earlier argument has used standard input"},
		{"-7", 2, `the base "-7" has no exponent`},
		{"2 ^ 3 mod 5", 2, `argument 4, "mod", is one too many`},
		{"vresion", 2, "try 'binpow version'"},
		{"2 3 --fromat hex", 2, `there is no flag "--fromat"`},
		{"-x 2 3", 2, `there is no flag "-x"`},
		{"---x", 2, `there is no flag "---x"`},
		{"2 3 --format", 2, "--format has no value"},
		{"2 3 --format -1", 2, `--format cannot be "-1"; choose one of dec, hex, json`},
		{"version 1", 2, "one too many"},
		{"completion", 2, "an argument is missing"},
		{"completion csh", 2, "choose bash"},
		{"2 " + strings.Repeat("x", 1e5), 2, "xxx...xxx"},
		{"--" + strings.Repeat("x", 1e5), 2, "xxx...xxx"},
	} {
		got := invoke(t, "5", strings.Fields(tt.line)...)
		oneLine := strings.HasPrefix(got.stderr, "binpow: ") && strings.Count(got.stderr, "\n") == 1 && len(got.stderr) < 250
		if got.status != tt.status || got.stdout != "" || !oneLine || !strings.Contains(got.stderr, tt.says) {
			t.Errorf("binpow %.40s: got %+v, want status %d saying %q", tt.line, got, tt.status, tt.says)
		}
	}
}

func TestFilesAndStandardInput(t *testing.T) {
	name := filepath.Join(t.TempDir(), "my modulus.txt")
	if err := os.WriteFile(name, []byte("13\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := invoke(t, "100\n", "7", "-", "@"+name); got != (result{stdout: "9\n"}) {
		t.Errorf("three arguments: got %+v", got)
	}
	if got := invoke(t, "7^100 mod 13\n", "-"); got != (result{stdout: "9\n"}) {
		t.Errorf("one expression: got %+v", got)
	}
}

func TestInformation(t *testing.T) {
	for line, want := range map[string]string{
		"":                      "Examples:\n  binpow 7 100 13",
		"-3 -h":                 "Examples:\n  binpow 7 100 13",
		"help":                  "Examples:\n  binpow 7 100 13",
		"help version":          "Print the version",
		"version --help":        "Print the version",
		"version":               "binpow ",
		"--version":             "binpow ",
		"completion bash":       "# bash completion",
		"completion zsh":        "#compdef binpow",
		"completion fish":       "# fish completion",
		"completion powershell": "# powershell completion",
		"__complete ver":        "version",
		"__complete --format h": "dec\nhex\njson\n",
	} {
		if got := invoke(t, "", strings.Fields(line)...); got.status != 0 || !strings.HasPrefix(got.stdout, want) {
			t.Errorf("binpow %s: got %+.60v, want %q first", line, got, want)
		}
	}
}

func TestVersionNamesTheKernel(t *testing.T) {
	if got := invoke(t, "", "version"); !strings.Contains(got.stdout, "\nkernel: "+modexp.Kernel()+"\n") {
		t.Errorf("got %+v", got)
	}
	var v map[string]string
	err := json.Unmarshal([]byte(invoke(t, "", "--format", "json", "version").stdout), &v)
	if err != nil || v["kernel"] != modexp.Kernel() || v["version"] == "" {
		t.Errorf("got %v, %v", v, err)
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestFailedWrite(t *testing.T) {
	const want = "binpow: cannot write to standard output (disk full); make room, or send it elsewhere\n"
	for _, line := range []string{"2 3", "2 3 --format json", "", "--help", "--version", "version", "completion zsh"} {
		var stderr strings.Builder
		if status := run(t.Context(), strings.Fields(line), nil, brokenWriter{}, &stderr); status != 2 || stderr.String() != want {
			t.Errorf("binpow %s: status %d, %q", line, status, &stderr)
		}
	}
}
