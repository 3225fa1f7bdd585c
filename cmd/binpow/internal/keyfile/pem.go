package keyfile

import (
	"bytes"
	"encoding/base64"
	"regexp"
	"slices"
	"strings"
)

var (
	// The last group is empty if the file ends, or another block begins, too soon.
	pemBlock = regexp.MustCompile(`(?s)BEGIN ([A-Z0-9. ]+)-{4,}(.*?)(?:-{4,}(END )?|\z)`)
	// Line ends also come escaped, from JSON or an environment variable.
	pemSpace = regexp.MustCompile(`(\s|\\[nr])+`)
)

// split returns the items of a DER or PEM file.
//
// encoding/pem skips in silence any block that it cannot read, even for being
// indented, and a person needs to be told what is wrong with that block.
func split(data []byte) []item {
	if it := identify(data); it.kind != unknown {
		return []item{it}
	}
	// A block is ASCII. Dropping every other byte takes it out of UTF-16 and any
	// code page, and does away with byte-order marks and non-breaking spaces.
	text := string(slices.DeleteFunc(bytes.Clone(data), func(c byte) bool { return c == 0 || c >= 0x80 }))

	var items []item
	for _, block := range pemBlock.FindAllStringSubmatch(text, -1) {
		items = append(items, decodeBlock(block[1], block[2], block[3] != ""))
	}
	switch {
	case items != nil:
		return items
	case len(data) > 1 && data[0] == 0x30 && data[1] > 0x80: // the start of a long sequence
		return []item{{err: errDamaged}}
	case strings.HasPrefix(text, "ssh-rsa "):
		return []item{{err: errOpenSSHPublic}}
	}
	return []item{identify(decodeBase64(text))} // a block without its first and last lines
}

func decodeBlock(label, body string, ended bool) item {
	var it item
	switch der := decodeBase64(body); {
	case strings.Contains(body, ",ENCRYPTED"): // the header Proc-Type of RFC 1421
		it.err = errEncrypted
	case label == "OPENSSH PRIVATE KEY":
		it.err = errOpenSSH
	case !ended || der == nil:
		it.err = errDamaged
	case label == "DH PARAMETERS": // only the label tells these from an RSA public key
		it = item{kind: parameters, algorithm: pkcs3, params: der}
	case label == "X9.42 DH PARAMETERS":
		it = item{kind: parameters, algorithm: x942, params: der}
	default:
		if it = identify(der); it.kind == unknown && strings.HasSuffix(label, " KEY") {
			it.err = errDamaged
		}
	}
	if it.err != nil && strings.HasSuffix(label, "PRIVATE KEY") {
		it.kind = privateKey
	}
	return it
}

// decodeBase64 returns nil if text is not base 64.
func decodeBase64(text string) []byte {
	der, err := base64.StdEncoding.DecodeString(pemSpace.ReplaceAllString(text, ""))
	if err != nil {
		return nil
	}
	return der
}
