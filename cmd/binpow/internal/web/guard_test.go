package web

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

const home = "http://127.0.0.1:8080"

// serve returns the handler's response to a request, with no socket between them.
func serve(t *tracer, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	newHandler(t).ServeHTTP(w, r)
	return w
}

func get(path string) *http.Request { return httptest.NewRequest(http.MethodGet, home+path, nil) }

func post(form string) *http.Request {
	r := httptest.NewRequest(http.MethodPost, home+"/trace", strings.NewReader(form))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return r
}

func wantRefusal(t *testing.T, w *httptest.ResponseRecorder, status int, says string) {
	t.Helper()
	if w.Code != status || !strings.Contains(w.Body.String(), says) {
		t.Errorf("got %d %q, want %d and %q", w.Code, w.Body, status, says)
	}
}

func TestHost(t *testing.T) {
	for host, allowed := range map[string]bool{
		"127.0.0.1:8080":         true,
		"127.0.0.1":              true,
		"LocalHost:9000":         true,
		"[::1]:8080":             true,
		"":                       false,
		"other.example:8080":     false,
		"127.0.0.1.example:8080": false,
		"localhost.example":      false,
		"localhost:80@a.example": false,
	} {
		for _, r := range []*http.Request{get("/"), get("/methods"), post("base=2&exp=3")} {
			r.Host = host
			if w := serve(newTracer(), r); !allowed {
				wantRefusal(t, w, http.StatusForbidden, "Host header")
			} else if w.Code != http.StatusOK {
				t.Errorf("%s%s: got %d %q", host, r.URL.Path, w.Code, w.Body)
			}
		}
	}
}

func TestCrossSite(t *testing.T) {
	const form = "base=2&exp=3"
	for name, tt := range map[string]struct {
		r                  *http.Request
		site, dest, origin string
		allowed            bool
	}{
		"the page's own call":      {post(form), "same-origin", "empty", home, true},
		"a typed address":          {get("/"), "none", "document", "", true},
		"a link from another site": {get("/"), "cross-site", "document", "", true},
		"an old browser's call":    {post(form), "", "", home, true},
		"no browser":               {post(form), "", "", "", true},
		"another site's call":      {post(form), "cross-site", "empty", "https://other.example", false},
		"another site's form":      {post(form), "cross-site", "document", "https://other.example", false},
		"another port's call":      {post(form), "same-site", "empty", "http://127.0.0.1:9000", false},
		"another site's frame":     {get("/"), "cross-site", "iframe", "", false},
		"another site's script":    {get("/dom.js"), "cross-site", "script", "", false},
		"an old browser elsewhere": {post(form), "", "", "https://other.example", false},
		"an opaque origin":         {post(form), "", "", "null", false},
	} {
		t.Run(name, func(t *testing.T) {
			tt.r.Header.Set("Sec-Fetch-Site", tt.site)
			tt.r.Header.Set("Sec-Fetch-Dest", tt.dest)
			tt.r.Header.Set("Origin", tt.origin)
			if w := serve(newTracer(), tt.r); !tt.allowed {
				wantRefusal(t, w, http.StatusForbidden, "another site")
			} else if w.Code != http.StatusOK {
				t.Errorf("got %d %q", w.Code, w.Body)
			}
		})
	}
}

func TestFiles(t *testing.T) {
	files, err := fs.ReadDir(static, "static")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		w := serve(newTracer(), get("/"+file.Name()))
		h := w.Header()
		if w.Code != http.StatusOK || h.Get("Content-Type") == "" || h.Get("X-Content-Type-Options") != "nosniff" ||
			!strings.HasPrefix(h.Get("Content-Security-Policy"), "default-src 'none';") {
			t.Errorf("%s: got %d with %v", file.Name(), w.Code, h)
		}
	}
	for _, path := range []string{"/missing.js", "/static", "/static/dom.js", "/..%2Fweb.go", "/trace"} {
		wantRefusal(t, serve(newTracer(), get(path)), http.StatusNotFound, "not found")
	}
}
