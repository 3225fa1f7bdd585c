// Binpow raises numbers to powers, exactly or under a modulus.
//
// Usage:
//
//	binpow BASE EXP [MOD]
//	binpow '7^100 mod 13'
//
// Run it with no arguments for examples and the list of subcommands.
package main

import (
	"os"

	"github.com/binpow/binpow/cmd/binpow/internal/cli"
)

func main() { os.Exit(cli.Main()) }
