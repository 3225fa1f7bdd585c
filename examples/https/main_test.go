//go:build !wasm

package main

import (
	"crypto/tls"
	"crypto/x509"
	"io"
	"net"
	"net/http"
	"testing"
)

func TestAClientVerifiesTheHandshake(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	cert, err := selfSigned(1024)
	check(err)
	server, err := newServer(cert)
	check(err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	go func() { _ = server.ServeTLS(listener, "", "") }()
	defer func() { check(server.Close()) }()

	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(encodePEM(cert))
	for _, version := range []uint16{tls.VersionTLS12, tls.VersionTLS13} {
		client := http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots, MaxVersion: version}}}
		response, err := client.Get("https://" + listener.Addr().String())
		check(err)
		body, err := io.ReadAll(response.Body)
		check(err)
		check(response.Body.Close())
		if want := tls.VersionName(version) + ", signed by a *fastrsa.Signer\n"; string(body) != want {
			t.Errorf("got %q, want %q", body, want)
		}
	}
}
