// Package dhgroup holds the primes of the standard Diffie–Hellman groups: modp_1536 to modp_8192
// from RFC 3526, and ffdhe2048 to ffdhe8192 from RFC 7919.
//
// Each is a safe prime p = 2q + 1, and 2 generates its subgroup of order q.
package dhgroup

import "math/big"

// Names lists the groups, each family by rising size.
func Names() []string {
	names := make([]string, len(groups))
	for i, g := range groups {
		names[i] = g.name
	}
	return names
}

// Prime returns a new copy of the named group's prime, and whether there is such a group.
func Prime(name string) (*big.Int, bool) {
	for _, g := range groups {
		if g.name == name {
			return new(big.Int).SetString(g.prime, 16)
		}
	}
	return nil, false
}
