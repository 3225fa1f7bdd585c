package main

import (
	"math/big"

	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/curve"
)

var curveTable = table{
	name:  "curve",
	title: "Multiples of curve points",
	caption: "Microseconds for k·P on one core, with a random point and a k as long as the field. binpow is given only p, a and b.\n" +
		"OpenSSL's time is the better of `EC_POINT_mul` on the named curve and on the bare equation, where it takes signed\n" +
		"windows in variable time. Only binpow's time includes making the result affine.",
	columns: duelColumns,
	budget:  compareBudget,
	measure: func(opt options) ([][]string, error) {
		row := func(title, name string) duelRow {
			return duelRow{title, opensslName, func(opt options) (times, error) { return timeCurve(opt, name) }}
		}
		return duels(opt, []duelRow{
			row("256 and any a: brainpoolP256r1", "brainpoolP256r1"),
			row("256 and a = 0: secp256k1", "secp256k1"),
			row("256 and a = -3: P-256", "prime256v1"),
			row("384 and a = -3: P-384", "secp384r1"),
			row("521 and a = -3: P-521", "secp521r1"),
		})
	},
}

func timeCurve(opt options, name string) (times, error) {
	named, bare := openssl.NewCurve(name), openssl.NewCurve(name)
	bare.Anonymize()
	p, a, b, generator := named.Params()
	c, r := must(curve.New(p, a, b)), fullShape(p.BitLen()).source()
	point := must(c.ScalarMult(must(c.ParsePoint(generator)), random(r, p.BitLen())))
	k := random(r, p.BitLen())
	k.Mod(k, p)

	entrants := []entrant{oneEntrant(ourName, func() *big.Int {
		return new(big.Int).SetBytes(must(c.ScalarMult(point, k)).Bytes())
	})}
	for _, peer := range []*openssl.Curve{named, bare} {
		peer.Set(point.Bytes(), k)
		answer := func(int) *big.Int { return new(big.Int).SetBytes(peer.Answer()) }
		entrants = append(entrants, entrant{opensslName, 1, peer.Solve, answer, peer.Free})
	}
	return contest(opt.budget, compareRounds, entrants)
}
