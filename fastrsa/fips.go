//go:build go1.26

package fastrsa

import "crypto/fips140"

// fipsEnforced reports whether GODEBUG=fips140=only is in force. In that mode
// crypto/rsa calls the hash's New for PKCS #1 v1.5 too.
func fipsEnforced() bool { return fips140.Enforced() }
