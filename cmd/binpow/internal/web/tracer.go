package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"
)

// A tracer serves /trace. It bounds the size of a request, its time, and the number at work.
type tracer struct {
	solve   func(context.Context, url.Values) (answer, error)
	timeout time.Duration
	atWork  chan struct{} // holds a token for each request that is being solved or sent
}

func newTracer() *tracer {
	return &tracer{solve: solve, timeout: maxTime, atWork: make(chan struct{}, maxAtWork)}
}

func (t *tracer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// Only once the body is read does net/http watch the connection, and end the request's
	// context when the client leaves.
	r.Body = http.MaxBytesReader(w, r.Body, maxRequestBytes)
	err := r.ParseForm()
	if errors.As(err, new(*http.MaxBytesError)) {
		fail(w, http.StatusRequestEntityTooLarge, "the fields pass the limit of %d KiB for a request; write shorter numbers", maxRequestBytes>>10)
		return
	} else if err != nil {
		fail(w, http.StatusBadRequest, "the request is not a form (%v); use the explorer's own page", err)
		return
	}

	select {
	case t.atWork <- struct{}{}:
		defer func() { <-t.atWork }()
	default:
		fail(w, http.StatusServiceUnavailable, "the server is at its limit of %d requests at once; try again in a moment", cap(t.atWork))
		return
	}

	ctx, cancel := context.WithTimeout(r.Context(), t.timeout)
	defer cancel()
	switch a, err := t.solve(ctx, r.PostForm); {
	case errors.Is(err, context.DeadlineExceeded):
		fail(w, http.StatusServiceUnavailable, "the work passed the time limit of %v; use smaller numbers, or binpow explain", t.timeout)
	case err != nil:
		fail(w, http.StatusInternalServerError, "%v", err)
	default:
		send(w, a)
	}
}

func send(w http.ResponseWriter, v any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(v) // a failure means that the client has left
}

// fail refuses a request with one sentence of plain text, which the page shows as it is.
func fail(w http.ResponseWriter, status int, format string, args ...any) {
	http.Error(w, fmt.Sprintf(format, args...), status)
}
