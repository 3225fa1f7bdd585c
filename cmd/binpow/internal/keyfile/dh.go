package keyfile

import (
	"cmp"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/pem"
	"math/big"
)

// A Group is the numbers of a Diffie–Hellman group, unchecked. Q is nil if the file has none.
type Group struct{ P, G, Q *big.Int }

// DHGroup returns the group of the parameters or the key in data.
func DHGroup(data []byte) (Group, error) {
	it, err := find(data, pkcs3.family, parameters, privateKey, publicKey)
	if err != nil {
		return Group{}, err
	}
	return parseGroup(it)
}

// DHPrivate returns the group and the big-endian exponent of the PKCS #8 key in data.
func DHPrivate(data []byte) (Group, []byte, error) { return parseDH(data, privateKey) }

// DHPublic returns the group and the big-endian value of the SubjectPublicKeyInfo in data.
func DHPublic(data []byte) (Group, []byte, error) { return parseDH(data, publicKey) }

func parseDH(data []byte, kind kind) (Group, []byte, error) {
	it, err := find(data, pkcs3.family, kind)
	if err != nil {
		return Group{}, nil, err
	}
	var value *big.Int
	if !unmarshal(it.key, &value) || value.Sign() < 0 {
		return Group{}, nil, errDamaged
	}
	group, err := parseGroup(it)
	return group, value.Bytes(), err
}

// parseGroup reads p, g and an optional length of private keys (PKCS #3, section 9),
// or p, g, q and optional notes on how they were made (RFC 3279, section 2.3.3).
func parseGroup(it item) (Group, error) {
	var params struct {
		P, G  *big.Int
		Third *big.Int `asn1:"optional"`
	}
	hasOrder := it.algorithm.oid.Equal(x942.oid)
	switch {
	case !unmarshal(it.params, &params), hasOrder && params.Third == nil:
		return Group{}, errDamaged
	case hasOrder:
		return Group{params.P, params.G, params.Third}, nil
	}
	return Group{P: params.P, G: params.G}, nil
}

// EncodePrivate returns the PKCS #8 key with the big-endian exponent x, in PEM.
func (g Group) EncodePrivate(x []byte) ([]byte, error) {
	return g.encode("PRIVATE KEY", x, func(id pkix.AlgorithmIdentifier, key []byte) any {
		return privateKeyInfo{Algorithm: id, Key: key}
	})
}

// EncodePublic returns the SubjectPublicKeyInfo with the big-endian value y, in PEM.
func (g Group) EncodePublic(y []byte) ([]byte, error) {
	return g.encode("PUBLIC KEY", y, func(id pkix.AlgorithmIdentifier, key []byte) any {
		return publicKeyInfo{id, asn1.BitString{Bytes: key, BitLength: 8 * len(key)}}
	})
}

// encode writes the form of X9.42 if g has an order, and otherwise that of PKCS #3.
func (g Group) encode(label string, value []byte, wrap func(pkix.AlgorithmIdentifier, []byte) any) ([]byte, error) {
	algorithm, numbers := pkcs3, []*big.Int{g.P, g.G}
	if g.Q != nil {
		algorithm, numbers = x942, append(numbers, g.Q)
	}
	params, err1 := asn1.Marshal(numbers)
	key, err2 := asn1.Marshal(new(big.Int).SetBytes(value))
	der, err3 := asn1.Marshal(wrap(pkix.AlgorithmIdentifier{Algorithm: algorithm.oid, Parameters: asn1.RawValue{FullBytes: params}}, key))
	if err := cmp.Or(err1, err2, err3); err != nil {
		return nil, err
	}
	return pem.EncodeToMemory(&pem.Block{Type: label, Bytes: der}), nil
}
