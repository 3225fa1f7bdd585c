package main

import (
	"math/big"

	"filippo.io/bigmod"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/modexp"
)

// The libraries' names, which are also the headings of their columns.
const (
	ourName     = "binpow"
	bigName     = "math/big"
	bigmodName  = "bigmod"
	gmpName     = "GMP"
	opensslName = "OpenSSL"
)

// everyone returns an entrant for each call of each library that suits ps, which are of one
// shape. Each starts from numbers in its own form, and pays for the modulus's set-up every time.
func everyone(ps []problem) []entrant { return append([]entrant{ourEntrant(ps)}, peers(ps)...) }

// peers is everyone but binpow.
func peers(ps []problem) []entrant {
	y, m := ps[0].y, ps[0].m
	es := append([]entrant{bigEntrant(ps), opensslEntrant(ps, openssl.General)}, gmpEntrants(ps, (*gmp.Powers).Powm)...)
	if isShort(y) {
		es = append(es, opensslEntrant(ps, openssl.Simple))
	}
	if isShort(y) && y.Sign() > 0 {
		es = append(es, gmpEntrants(ps, (*gmp.Powers).PowmUI)...)
	}
	if m.Bit(0) == 1 {
		es = append(es, bigmodEntrant(ps), opensslEntrant(ps, openssl.Mont), opensslEntrant(ps, openssl.MontConsttime))
	}
	return es
}

// isShort reports whether |y| suits the calls that are meant for small exponents.
func isShort(y *big.Int) bool { return y.Sign() != 0 && y.BitLen() <= 32 }

func ourEntrant(ps []problem) entrant { return expEntrant(ourName, ps, modexp.Exp) }
func bigEntrant(ps []problem) entrant { return expEntrant(bigName, ps, (*big.Int).Exp) }

func expEntrant(name string, ps []problem, exp func(z, x, y, m *big.Int) *big.Int) entrant {
	zs := make([]big.Int, len(ps))
	solve := func(passes int) {
		for range passes {
			for i, p := range ps {
				exp(&zs[i], p.x, p.y, p.m)
			}
		}
	}
	return entrant{name, len(ps), solve, func(i int) *big.Int { return &zs[i] }, nil}
}

// gmpBuilds has the linked build, and any that the command line adds.
var gmpBuilds = []*gmp.Build{gmp.Linked}

func addGMP(path string) error {
	b, err := gmp.Load(path)
	if err == nil {
		gmpBuilds = append(gmpBuilds, b)
	}
	return err
}

// forEachGMP returns what f makes of each build.
func forEachGMP[T any](f func(*gmp.Build) T) (list []T) {
	for _, b := range gmpBuilds {
		list = append(list, f(b))
	}
	return list
}

func gmpEntrants(ps []problem, call func(*gmp.Powers, int)) []entrant {
	return forEachGMP(func(b *gmp.Build) entrant {
		list := b.NewPowers()
		for _, p := range ps {
			list.Add(p.x, p.y, p.m)
		}
		return entrant{gmpName, len(ps), func(passes int) { call(list, passes) }, list.Answer, list.Free}
	})
}

func opensslEntrant(ps []problem, method openssl.Method) entrant {
	list := openssl.NewPowers(method)
	for _, p := range ps {
		list.Add(p.x, p.y, p.m)
	}
	return entrant{opensslName, len(ps), list.Solve, list.Answer, list.Free}
}

// bigmodEntrant needs odd moduli and reduced bases.
func bigmodEntrant(ps []problem) entrant {
	type operands struct {
		z, x *bigmod.Nat
		y, m []byte
	}
	list := make([]operands, len(ps))
	for i, p := range ps {
		m := p.m.Bytes()
		x := must(bigmod.NewNat().SetBytes(p.x.Bytes(), must(bigmod.NewModulus(m))))
		list[i] = operands{bigmod.NewNat(), x, p.y.Bytes(), m}
	}
	solve := func(passes int) {
		for range passes {
			for i, p := range list {
				x, y, m := p.x, ps[i].y, must(bigmod.NewModulus(p.m))
				if y.Sign() < 0 {
					x, _ = bigmod.NewNat().InverseVarTime(x, m)
				}
				if isShort(y) {
					p.z.ExpShortVarTime(x, uint(y.Bits()[0]), m)
				} else {
					p.z.Exp(x, p.y, m)
				}
			}
		}
	}
	answer := func(i int) *big.Int {
		return new(big.Int).SetBytes(list[i].z.Bytes(must(bigmod.NewModulus(list[i].m))))
	}
	return entrant{bigmodName, len(ps), solve, answer, nil}
}

// must panics on an error that only a badly drawn problem can cause.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
