package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
)

// tempFolder has the files that commands read and write. It is empty until one needs it.
var tempFolder string

// tempFile returns the path of a new file that holds the text.
func tempFile(text string) string {
	if tempFolder == "" {
		tempFolder = must(os.MkdirTemp("", "bench"))
	}
	f := must(os.CreateTemp(tempFolder, "*.txt"))
	must(f.WriteString(text))
	must(0, f.Close())
	return f.Name()
}

func removeTempFiles() error { return os.RemoveAll(tempFolder) }

// ourProgram builds the command, in its own module so that this one needs none of its dependencies, and returns its path.
var ourProgram = sync.OnceValue(func() string {
	path := filepath.Join(filepath.Dir(tempFile("")), "binpow")
	if out, err := exec.Command("go", "-C", "..", "build", "-o", path, "./cmd/binpow").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("building the command: %v\n%s", err, out))
	}
	return path
})

// A process is one use of a program, on one core. Its standard input and output are files.
type process struct {
	program string
	args    []string
	input   string
	status  int // the exit status that is expected

	// view turns the output into the text whose numbers are the answer. It may be nil.
	view func(output string) string

	inputFile, outputFile string
}

// running has the id of the process that is being timed, or 0.
var running atomic.Int64

// run returns the path of the output. It panics if the program fails.
func (p *process) run() string {
	if p.inputFile == "" {
		p.inputFile, p.outputFile = tempFile(p.input), tempFile("")
	}
	in, out := must(os.Open(p.inputFile)), must(os.Create(p.outputFile))
	defer in.Close()  //nolint:errcheck // Only the program uses it.
	defer out.Close() //nolint:errcheck // Likewise.
	var complaint bytes.Buffer
	cmd := exec.Command(p.program, p.args...)
	cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = append(os.Environ(), "GOMAXPROCS=1"), in, out, &complaint
	must(0, cmd.Start())
	running.Store(int64(cmd.Process.Pid))
	defer running.Store(0)
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != p.status {
		panic(fmt.Sprintf("%.200s: %v, and not status %d: %.500s", cmd, err, p.status, &complaint))
	}
	return p.outputFile
}

func (p process) entrant(name string) entrant {
	return checkedEntrant(name, p.run, func(path string) string {
		if p.view == nil {
			return string(must(os.ReadFile(path)))
		}
		return p.view(string(must(os.ReadFile(path))))
	})
}

// commandEntrant runs binpow. Its answer is the numbers that it prints.
func commandEntrant(args ...string) entrant {
	return process{program: ourProgram(), args: args}.entrant(ourName)
}

// gpEntrant runs a script in PARI/GP. Its answer is the numbers that it prints.
func gpEntrant(script string) entrant {
	args := []string{"--quiet", "--fast", "--stacksize", "1G", "--default", "nbthreads=1", "--default", "recover=0"}
	return process{program: "gp", args: args, input: script + "\n"}.entrant(pariName)
}

// processMemory returns the most bytes that the running process has held, or 0 if there is none.
func processMemory() float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", running.Load())) // it may have ended
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes float64
	if _, err := fmt.Sscan(rest, &kilobytes); err != nil {
		return 0
	}
	return 1024 * kilobytes
}
