package keyfile

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rsa"
	"crypto/x509"
	"encoding/asn1"
	"encoding/binary"
	"encoding/pem"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/binpow/binpow/prime"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// seededKey returns a key of 1024 bits that depends only on the seed, which [rsa.GenerateKey] does not promise.
func seededKey(t *testing.T, seed byte) *rsa.PrivateKey {
	random, one := rand.NewChaCha8([32]byte{seed}), big.NewInt(1)
	for {
		p, q := must(prime.Random(t.Context(), random, 512)), must(prime.Random(t.Context(), random, 512))
		key := &rsa.PrivateKey{PublicKey: rsa.PublicKey{N: new(big.Int).Mul(p, q), E: 65537}, Primes: []*big.Int{p, q}}
		totient := new(big.Int).Mul(new(big.Int).Sub(p, one), new(big.Int).Sub(q, one))
		key.D = new(big.Int).ModInverse(big.NewInt(int64(key.E)), totient)
		if key.D != nil && key.N.BitLen() == 1024 {
			key.Precompute()
			return key
		}
	}
}

func block(label string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der}))
}

func certificate(key *rsa.PrivateKey) []byte {
	template := &x509.Certificate{SerialNumber: big.NewInt(1)}
	return must(x509.CreateCertificate(nil, template, template, key.Public(), key))
}

func utf16(text string, order binary.AppendByteOrder) string {
	var b []byte
	for _, c := range text {
		b = order.AppendUint16(b, uint16(c))
	}
	return string(b)
}

func TestPrivateKeyAsPeopleSaveIt(t *testing.T) {
	key := seededKey(t, 1)
	pkcs1, pkcs8 := x509.MarshalPKCS1PrivateKey(key), must(x509.MarshalPKCS8PrivateKey(key))
	text := block("PRIVATE KEY", pkcs8)
	for name, data := range map[string]string{
		"PKCS #1 DER":         string(pkcs1),
		"PKCS #8 DER":         string(pkcs8),
		"DER and a line end":  string(pkcs1) + "\r\n",
		"PKCS #1 PEM":         block("RSA PRIVATE KEY", pkcs1),
		"PKCS #8 PEM":         text,
		"wrong label":         block("RSA PRIVATE KEY", pkcs8),
		"CRLF":                strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                  strings.ReplaceAll(text, "\n", "\r"),
		"byte-order mark":     "\ufeff" + text,
		"UTF-16":              utf16("\ufeff"+text, binary.LittleEndian),
		"UTF-16, big-endian":  utf16(text, binary.BigEndian),
		"indented":            "key: |\n  " + strings.ReplaceAll(text, "\n", "\n  "),
		"one line":            strings.ReplaceAll(text, "\n", " "),
		"in JSON":             `{"key": "` + strings.ReplaceAll(text, "\n", `\n`) + `"}`,
		"text around":         "0 Bag Attributes: cl\xe9\n" + text + "-- \nAlice\n",
		"after a certificate": block("CERTIFICATE", certificate(seededKey(t, 2))) + text,
		"after a cut block":   "-----BEGIN CERTIFICATE-----\nMIIB\n" + text,
		"twice":               text + block("RSA PRIVATE KEY", pkcs1),
		"bare base 64":        strings.Split(text, "-----")[2],
	} {
		got, err := RSAPrivate([]byte(data))
		if err != nil || !key.Equal(got) || !HoldsPrivateKey([]byte(data)) {
			t.Errorf("%s: got another key, or %v", name, err)
		}
	}
}

func TestPublicKeys(t *testing.T) {
	key, other := seededKey(t, 1), seededKey(t, 2)
	for label, der := range map[string][]byte{
		"PUBLIC KEY":      must(x509.MarshalPKIXPublicKey(key.Public())),
		"RSA PUBLIC KEY":  x509.MarshalPKCS1PublicKey(&key.PublicKey),
		"CERTIFICATE":     certificate(key),
		"RSA PRIVATE KEY": x509.MarshalPKCS1PrivateKey(key),
	} {
		for _, data := range []string{string(der), block(label, der) + block("CERTIFICATE", certificate(other))} {
			got, err := RSAPublic([]byte(data))
			if err != nil || !key.PublicKey.Equal(got) || HoldsPrivateKey([]byte(data)) != strings.Contains(label, "PRIVATE") {
				t.Errorf("%s: got another key, or %v", label, err)
			}
		}
	}
}

func TestUnusableKeys(t *testing.T) {
	key := seededKey(t, 1)
	der := x509.MarshalPKCS1PrivateKey(key)
	text := block("RSA PRIVATE KEY", der)
	spoiled := func(x *big.Int) string {
		b := bytes.Clone(der)
		b[bytes.Index(b, x.Bytes())+20] ^= 1
		return string(b)
	}
	long := new(big.Int).Lsh(key.N, MaxRSABits)
	for _, tt := range []struct{ data, says string }{
		{" \n", "is empty"},
		{"65537", "holds no key"},
		{text[:len(text)/2], "cut short"},
		{string(der[:len(der)-1]), "cut short"},
		{text[:100] + text[165:], "damaged"},
		{text[:100] + "*" + text[101:], "damaged"},
		{spoiled(key.N), "inconsistent"},
		{spoiled(key.D), "inconsistent"},
		{spoiled(key.Primes[1]), "inconsistent"},
		{spoiled(key.Precomputed.Qinv), "inconsistent"},
		{string(must(asn1.Marshal([]*big.Int{new(big.Int), long, long, long, long, long, long, long, long}))), "limit of 16384 bits"},
		{text + block("RSA PRIVATE KEY", x509.MarshalPKCS1PrivateKey(seededKey(t, 2))), "several"},
		{strings.Replace(text, "\n", "\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\n", 1), "is encrypted"},
		{block("OPENSSH PRIVATE KEY", []byte("openssh-key-v1")), "ssh-keygen -p"},
		{"ssh-rsa AAAA alice", "ssh-keygen -e"},
		{block("CERTIFICATE", certificate(key)), "holds a public key; name a file that holds a private key"},
		{string(must(x509.MarshalPKCS8PrivateKey(ed25519.NewKeyFromSeed(make([]byte, 32))))), "is for Ed25519, not RSA"},
	} {
		if _, err := RSAPrivate([]byte(tt.data)); err == nil || !strings.Contains(err.Error(), tt.says) {
			t.Errorf("got %v, want an error that says %q", err, tt.says)
		}
	}
}

func TestDHRoundTrip(t *testing.T) {
	for _, want := range []Group{{big.NewInt(263), big.NewInt(2), nil}, {big.NewInt(1543), big.NewInt(64), big.NewInt(257)}} {
		private, public := must(want.EncodePrivate([]byte{0, 200})), must(want.EncodePublic([]byte{0, 129}))
		g1, x, err1 := DHPrivate(private)
		g2, y, err2 := DHPublic(public)
		g3, err3 := DHGroup(public)
		if err := errors.Join(err1, err2, err3); err != nil || string(x) != "\xc8" || string(y) != "\x81" {
			t.Fatalf("got %x and %x, %v", x, y, err)
		}
		for _, got := range []Group{g1, g2, g3} {
			if got.P.Cmp(want.P) != 0 || got.G.Cmp(want.G) != 0 || got.Q.String() != want.Q.String() {
				t.Errorf("got %v, want %v", got, want)
			}
		}
	}
}

// Whatever is read without an error has all its numbers.
func FuzzRead(f *testing.F) {
	text := must(Group{big.NewInt(67), big.NewInt(9), big.NewInt(11)}.EncodePrivate([]byte{3}))
	b, _ := pem.Decode(text)
	f.Add(text)
	f.Add(b.Bytes)
	f.Add(must(asn1.Marshal([]int{0, 3233, 17, 413, 61, 53, 53, 49, 38})))
	f.Add(must(asn1.Marshal([]int{3233, 17})))
	f.Fuzz(func(t *testing.T, data []byte) {
		if key, err := RSAPublic(data); err == nil && key.N.Sign() <= 0 {
			t.Errorf("got the modulus %v", key.N)
		}
		if group, _, err := DHPrivate(data); err == nil && (group.P == nil || group.G == nil || !HoldsPrivateKey(data)) {
			t.Errorf("got the group %v", group)
		}
	})
}
