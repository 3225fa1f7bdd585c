package web

import (
	"net/http"
	"net/url"
	"strings"
)

// contentPolicy lets the page load and call nothing but this server, and be framed by nobody.
// The last two directives make it an error to assign a string to innerHTML or its like.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// guard passes on only the requests that the page, or the person using it, could have made.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", contentPolicy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store") // the next binary on this port may have another page
		switch {
		case !namesLoopback(r.Host):
			fail(w, http.StatusForbidden, "the Host header names another machine; open the explorer at 127.0.0.1 or localhost")
		case isCrossSite(r):
			fail(w, http.StatusForbidden, "the request comes from another site; use the explorer's own page")
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// namesLoopback defeats DNS rebinding, in which a site points its own name at 127.0.0.1 and so
// passes for this origin. Any port will do, since a tunnel may change it.
func namesLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	return name == "127.0.0.1" || name == "::1" || strings.EqualFold(name, "localhost")
}

// isCrossSite reports whether a page of another origin made r, other than by a link to this page.
// It is stricter than [http.CrossOriginProtection], which lets every GET through.
func isCrossSite(r *http.Request) bool {
	if r.Method == http.MethodGet && r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document" {
		return false
	}
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" {
		return site != "same-origin" && site != "none"
	}
	origin := r.Header.Get("Origin") // all that an older browser says
	return origin != "" && origin != "http://"+r.Host
}
