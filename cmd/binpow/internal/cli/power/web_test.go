package power_test

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli"
	"github.com/binpow/binpow/cmd/binpow/internal/cli/clitest"
	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
)

func TestWeb(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	printed, stdout := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- cli.Run(ctx, []string{"web"}, nil, stdout, os.Stderr)
		_ = stdout.Close() // which cannot fail
	}()
	line, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	address, err := url.Parse(strings.TrimSpace(line))
	if err != nil || address.Hostname() != "127.0.0.1" {
		t.Fatalf("printed %q (%v), want an address on 127.0.0.1", line, err)
	}

	response, err := http.Get(address.String())
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close() //nolint:errcheck // It was only read.
	if page, err := io.ReadAll(response.Body); err != nil || !strings.Contains(string(page), "<title>binpow explorer") {
		t.Errorf("got the page %.100q, %v", page, err)
	}

	second := clitest.Invoke(t, "", "web", "--port", address.Port())
	if second.Status != console.StatusRefused || second.Stdout != "" || !strings.Contains(second.Stderr, "cannot listen on "+address.Host) {
		t.Errorf("on a port in use: got %+v", second)
	}

	interrupt()
	if got := <-status; got != console.StatusInterrupted {
		t.Errorf("after Ctrl-C the status is %d, want %d", got, console.StatusInterrupted)
	}
}

func TestWebUsage(t *testing.T) {
	for line, says := range map[string]string{
		"web --port 65536": "from 1 to 65535",
		"web --port -1":    "from 1 to 65535",
		"web --port http":  "from 1 to 65535",
		"web 8080":         "one too many",
	} {
		if got := clitest.Invoke(t, "", strings.Fields(line)...); got.Status != console.StatusRefused || !strings.Contains(got.Stderr, says) {
			t.Errorf("binpow %s: got %+v, want a refusal that says %q", line, got, says)
		}
	}
}
