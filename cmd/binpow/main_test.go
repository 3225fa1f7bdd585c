//go:build unix

package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// TestMain makes the test binary the command itself when it is started under the name binpow.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "binpow" {
		main()
	}
	os.Exit(m.Run())
}

// install returns the path of the command, in a folder of its own.
func install(t *testing.T) string {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	path := filepath.Join(t.TempDir(), "binpow")
	must(t, os.Symlink(self, path))
	return path
}

// command prepares a process that is killed if it hangs.
func command(t *testing.T, path string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	cmd.Stderr = new(strings.Builder)
	cmd.WaitDelay = time.Second
	return cmd
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantExit waits for a process from command, and checks its status and standard error.
func wantExit(t *testing.T, cmd *exec.Cmd, status int, stderr string) {
	t.Helper()
	err := cmd.Wait()
	if got := cmd.Stderr.(*strings.Builder).String(); cmd.ProcessState.ExitCode() != status || got != stderr {
		t.Errorf("ended with %v and %q, want status %d and %q", err, got, status, stderr)
	}
}

func TestInterrupt(t *testing.T) {
	for _, tt := range []struct{ name, input string }{
		{"blocked read", ""},
		{"exact power", "9^9^9"},
		{"decimal conversion", "2^2^28"},
		{"modular power", "3^2^2^24 mod ffdhe8192"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			cmd := command(t, install(t), "-")
			stdin, err := cmd.StdinPipe()
			must(t, err)
			must(t, cmd.Start())
			// No pipe holds this much, so once it is written the command is reading, and handles signals.
			_, err = stdin.Write(append(bytes.Repeat([]byte(" "), 2<<20), tt.input...))
			must(t, err)
			if tt.input != "" {
				must(t, stdin.Close())
				time.Sleep(200 * time.Millisecond) // for the work to begin
			}
			must(t, cmd.Process.Signal(os.Interrupt))
			wantExit(t, cmd, 130, "")
		})
	}
}

// startLongOutput returns a process that has begun to print more than a pipe holds.
func startLongOutput(t *testing.T) (*exec.Cmd, io.Closer) {
	t.Helper()
	cmd := command(t, install(t), "2", "2^23", "--format", "hex")
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = stdout.Read(make([]byte, 1))
	must(t, err)
	return cmd, stdout
}

func TestInterruptBlockedWrite(t *testing.T) {
	cmd, _ := startLongOutput(t)
	must(t, cmd.Process.Signal(os.Interrupt))
	wantExit(t, cmd, 130, "")
}

func TestClosedPipe(t *testing.T) {
	cmd, stdout := startLongOutput(t)
	must(t, stdout.Close())
	wantExit(t, cmd, 0, "")
}

func TestFullDisk(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skipf("this system has no full device: %v", err)
	}
	cmd := command(t, install(t), "7", "100", "13")
	cmd.Stdout = full
	must(t, cmd.Start())
	must(t, full.Close())
	wantExit(t, cmd, 2, "binpow: cannot write to standard output (no space left on device); make room, or send it elsewhere\n")
}
