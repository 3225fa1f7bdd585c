//go:build !go1.26

package fastrsa

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/fips140"
	"sync"
)

// fipsEnforced reports whether GODEBUG=fips140=only is in force. Before Go 1.26
// no function says so, but that mode alone refuses GCM with the caller's nonces.
var fipsEnforced = sync.OnceValue(func() bool {
	if !fips140.Enabled() {
		return false
	}
	block, err := aes.NewCipher(make([]byte, 16))
	if err == nil {
		_, err = cipher.NewGCM(block)
	}
	return err != nil
})
