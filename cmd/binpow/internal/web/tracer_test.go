package web

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
)

// endless is a solver that works until it is stopped.
func endless(ctx context.Context, _ url.Values) (answer, error) {
	<-ctx.Done()
	return answer{}, ctx.Err()
}

func TestRequestSize(t *testing.T) {
	const prefix = "base=2&exp="
	longest := prefix + strings.Repeat("0", maxRequestBytes-len(prefix))
	if w := serve(newTracer(), post(longest)); w.Code != http.StatusOK {
		t.Errorf("the longest request: got %d %q", w.Code, w.Body)
	}
	wantRefusal(t, serve(newTracer(), post(longest+"0")), http.StatusRequestEntityTooLarge, "limit of 32 KiB")
	wantRefusal(t, serve(newTracer(), post("base=%zz")), http.StatusBadRequest, "not a form")
}

func TestClientLeaves(t *testing.T) {
	client, leave := context.WithCancel(t.Context())
	stopped := make(chan error, 1)
	tr := newTracer()
	tr.solve = func(ctx context.Context, form url.Values) (answer, error) {
		leave()
		a, err := endless(ctx, form)
		stopped <- err
		return a, err
	}
	server := httptest.NewServer(newHandler(tr))
	defer server.Close()

	r, err := http.NewRequestWithContext(client, http.MethodPost, server.URL+"/trace", strings.NewReader("base=2&exp=3"))
	if err != nil {
		t.Fatal(err)
	}
	r.Header = post("").Header
	if _, err := server.Client().Do(r); !errors.Is(err, context.Canceled) {
		t.Fatalf("the client got %v", err)
	}
	if err := <-stopped; !errors.Is(err, context.Canceled) {
		t.Errorf("the work ended with %v, want it canceled", err)
	}
}
