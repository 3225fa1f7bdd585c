package fastrsa

import (
	"crypto/rsa"
	"crypto/subtle"
	"encoding/binary"
	"fmt"
	"hash"
	"io"
)

// encodePSS is EMSA-PSS of RFC 8017, section 9.1.1. It returns a number below 2^bits:
//
//	(00 ... 00 01 salt) xor MGF1(H), H, BC     where H = hash(eight zero bytes, digest, salt)
//
// That is a byte shorter than the modulus if the modulus has 8k + 1 bits.
func encodePSS(random io.Reader, digest []byte, opts *rsa.PSSOptions, bits int) ([]byte, error) {
	size := (bits + 7) / 8
	room := size - len(digest) - 2 // for the salt
	saltLength := opts.SaltLength
	switch {
	case saltLength == rsa.PSSSaltLengthAuto:
		saltLength = max(room, 0)
	case saltLength == rsa.PSSSaltLengthEqualsHash:
		saltLength = len(digest)
	case saltLength < 0:
		return nil, fmt.Errorf("%w: the salt length is %d", ErrArgument, saltLength)
	}
	if saltLength > room {
		return nil, rsa.ErrMessageTooLong
	}

	encoded := make([]byte, room+1, size)
	encoded[room-saltLength] = 1
	salt := encoded[room-saltLength+1:]
	if _, err := io.ReadFull(random, salt); err != nil {
		return nil, fmt.Errorf("fastrsa: reading the salt: %w", err)
	}
	h := opts.Hash.New()
	seed := sum(h, make([]byte, 8), digest, salt)
	mask(encoded, h, seed)
	encoded[0] &= 0xff >> (8*size - bits)
	return append(append(encoded, seed...), 0xbc), nil
}

// mask xors b with MGF1 of the seed (RFC 8017, appendix B.2.1).
func mask(b []byte, h hash.Hash, seed []byte) {
	for counter := uint32(0); len(b) > 0; counter++ {
		block := sum(h, seed, binary.BigEndian.AppendUint32(nil, counter))
		b = b[subtle.XORBytes(b, b, block):]
	}
}

func sum(h hash.Hash, parts ...[]byte) []byte {
	h.Reset()
	for _, part := range parts {
		h.Write(part)
	}
	return h.Sum(nil)
}
