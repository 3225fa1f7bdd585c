package keyfile

import (
	"bytes"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"slices"
	"strings"
)

// An algorithm is what a key is for. One family may have several identifiers.
type algorithm struct {
	family string
	oid    asn1.ObjectIdentifier
}

var (
	plainRSA = algorithm{"RSA", asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 1, 1}}
	pkcs3    = algorithm{"Diffie-Hellman", asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 3, 1}}
	x942     = algorithm{pkcs3.family, asn1.ObjectIdentifier{1, 2, 840, 10046, 2, 1}}
	curve    = algorithm{"elliptic curves", asn1.ObjectIdentifier{1, 2, 840, 10045, 2, 1}}
	dsa      = algorithm{"DSA", asn1.ObjectIdentifier{1, 2, 840, 10040, 4, 1}}

	algorithms = []algorithm{
		plainRSA, pkcs3, x942, curve, dsa,
		{"the restricted key type RSA-PSS", asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 1, 10}},
		{"X25519", asn1.ObjectIdentifier{1, 3, 101, 110}},
		{"Ed25519", asn1.ObjectIdentifier{1, 3, 101, 112}},
	}
)

// privateKeyInfo is PKCS #8 (RFC 5208, section 5), without its optional attributes.
type privateKeyInfo struct {
	Version   int
	Algorithm pkix.AlgorithmIdentifier
	Key       []byte
}

// publicKeyInfo is SubjectPublicKeyInfo (RFC 5280, section 4.1).
type publicKeyInfo struct {
	Algorithm pkix.AlgorithmIdentifier
	Key       asn1.BitString
}

// identify tells what der is by its shape, since a DER file has no label and the
// label of a PEM block is often wrong.
func identify(der []byte) item {
	switch shape, der := shapeOf(der); {
	case strings.HasPrefix(shape, "ISO"):
		var info privateKeyInfo
		if !unmarshal(der, &info) {
			return item{kind: privateKey, err: errDamaged}
		}
		return unwrapped(privateKey, info.Algorithm, info.Key)
	case shape == "SB":
		var info publicKeyInfo
		if !unmarshal(der, &info) {
			return item{kind: publicKey, err: errDamaged}
		}
		return unwrapped(publicKey, info.Algorithm, info.Key.RightAlign())
	case shape == "SSB":
		if certificate, err := x509.ParseCertificate(der); err == nil {
			return identify(certificate.RawSubjectPublicKeyInfo)
		}
	case strings.HasPrefix(shape, "IIIIIIIII"):
		return item{kind: privateKey, algorithm: plainRSA, key: der}
	case shape == "II":
		return item{kind: publicKey, algorithm: plainRSA, key: der}
	case shape == "IIIIII":
		return item{kind: privateKey, algorithm: dsa}
	case strings.HasPrefix(shape, "IO"):
		return item{kind: privateKey, algorithm: curve}
	case shape == "SO":
		return item{kind: privateKey, err: errEncrypted}
	case shape == "IS", shape == "ISS":
		return item{kind: privateKey, err: errPKCS12}
	}
	return item{}
}

// shapeOf returns a letter for each field of a sequence, and the sequence without
// any line end after it. The letters stand for Integer, Bit string, Octet string
// and Sequence.
func shapeOf(der []byte) (shape string, sequence []byte) {
	var fields []asn1.RawValue
	rest, err := asn1.Unmarshal(der, &fields)
	if err != nil || len(bytes.TrimSpace(rest)) > 0 {
		return "", nil
	}
	letters := bytes.Repeat([]byte{'?'}, len(fields))
	for i, field := range fields {
		if at := strings.IndexByte("\x02\x03\x04\x30", field.FullBytes[0]); at >= 0 {
			letters[i] = "IBOS"[at]
		}
	}
	return string(letters), der[:len(der)-len(rest)]
}

func unwrapped(kind kind, id pkix.AlgorithmIdentifier, key []byte) item {
	it := item{kind: kind, algorithm: algorithm{family: "another algorithm"}, params: id.Parameters.FullBytes, key: key}
	if i := slices.IndexFunc(algorithms, func(a algorithm) bool { return a.oid.Equal(id.Algorithm) }); i >= 0 {
		it.algorithm = algorithms[i]
	}
	return it
}

// unmarshal reports whether der is one value of the given type. It drops the
// reason, which might quote the input.
func unmarshal(der []byte, value any) bool {
	rest, err := asn1.Unmarshal(der, value)
	return err == nil && len(rest) == 0
}
