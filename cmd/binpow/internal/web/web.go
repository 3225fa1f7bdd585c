// Package web serves the explorer: a page on which a power can be followed one step at a time.
//
// The page is the files in static, as they stand. It posts what was typed to /trace and draws the
// answer, so every number on it comes from the engine, by way of package explain.
//
// The server is for one person on one machine, but any site open in that person's browser can
// send it requests. So it checks where each one came from, and bounds the work that it can cause.
package web

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"net"
	"net/http"
	"path"
	"time"

	"github.com/binpow/binpow/cmd/binpow/internal/explain"
)

//go:embed static
var static embed.FS

// Serve serves the explorer on l, which must be a loopback listener, until ctx ends or l fails.
// It closes l and every connection, which stops the requests at work.
func Serve(ctx context.Context, l net.Listener) error {
	server := &http.Server{
		Handler:        Handler(),
		MaxHeaderBytes: maxRequestBytes,
		ReadTimeout:    2 * maxTime,
		WriteTimeout:   4 * maxTime,
		IdleTimeout:    time.Minute,
	}
	stop := context.AfterFunc(ctx, func() { _ = server.Close() }) // Serve returns all the same
	defer stop()
	if err := server.Serve(l); !errors.Is(err, http.ErrServerClosed) {
		return errors.Join(err, server.Close())
	}
	return nil
}

// Handler returns the handler that [Serve] serves.
func Handler() http.Handler { return newHandler(newTracer()) }

func newHandler(t *tracer) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", serveFile)
	mux.HandleFunc("GET /{file}", serveFile)
	mux.HandleFunc("GET /methods", func(w http.ResponseWriter, _ *http.Request) { send(w, explain.Methods()) })
	mux.Handle("POST /trace", t)
	return guard(mux)
}

// contentTypes stands in for package mime, which believes the Windows registry. That may call a
// script plain text, and a browser would then refuse to run it.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

func serveFile(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(r.PathValue("file"), "index.html")
	content, err := static.ReadFile("static/" + name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(name)])
	_, _ = w.Write(content) // a failure means that the client has left
}
