package main

import (
	"context"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"math/big"

	"filippo.io/bigmod"

	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/consttime"
	"github.com/binpow/binpow/fastrsa"
)

var secretTable = table{
	name:  "secret",
	title: "Constant time",
	caption: "Microseconds a power on one core, with an exponent as long as the modulus. Every library has the modulus set up\n" +
		"beforehand, except `Batch`. OpenSSL's call is `BN_mod_exp_mont_consttime`.",
	columns: []string{"Bits", bigmodName, opensslName, oneShotName, fixedName, batchName, "bigmod ÷ `Exp`", "OpenSSL ÷ `Exp`"},
	budget:  compareBudget,
	measure: measureSecret,
}

var rsaTable = table{
	name:    "rsa",
	title:   "RSA signatures",
	caption: "Microseconds for a PKCS #1 v1.5 signature of a SHA-256 digest, with the key set up beforehand.",
	columns: []string{"Bits", stdRSAName, opensslName, ourName, "crypto/rsa ÷ binpow", "OpenSSL ÷ binpow"},
	budget:  compareBudget,
	measure: measureRSA,
}

const (
	fixedName  = "`FixedBase`"
	stdRSAName = "crypto/rsa"
)

func measureSecret(opt options) ([][]string, error) {
	return rowsByBits(opt, []int{64, 256, 512, 1024, 2048, 3072, 4096, 8192}, func(bits int) ([]string, error) {
		ps := fullShape(bits).problems(0, 1)
		x, y, m := ps[0].x.FillBytes(make([]byte, bits/8)), ps[0].y.Bytes(), ps[0].m.Bytes()
		ours, theirs := must(consttime.NewModulus(m)), must(bigmod.NewModulus(m))
		table, base, z := must(ours.NewFixedBase(x, len(y))), must(bigmod.NewNat().SetBytes(x, theirs)), bigmod.NewNat()
		jobs := make([]consttime.Job, 8)
		for i := range jobs {
			jobs[i] = consttime.Job{Base: x, Exp: y, Mod: m}
		}
		batch := bytesEntrant(batchName, func() []byte { return must(consttime.Batch(context.Background(), jobs))[7].Value })
		t, err := contest(opt.budget, compareRounds, []entrant{
			opensslEntrant(ps, openssl.MontConsttimePrepared),
			bytesEntrant(bigmodName, func() []byte { return z.Exp(base, y, theirs).Bytes(theirs) }),
			bytesEntrant(oneShotName, func() []byte { return must(ours.Exp(x, y)) }),
			bytesEntrant(fixedName, func() []byte { return must(table.Exp(y)) }),
			onCores(1, batch),
		})
		return []string{
			microseconds(t[bigmodName]), microseconds(t[opensslName]), microseconds(t[oneShotName]), microseconds(t[fixedName]),
			microseconds(t[batchName] / float64(len(jobs))), ratio(t[bigmodName], t[oneShotName]), ratio(t[opensslName], t[oneShotName]),
		}, err
	})
}

func measureRSA(opt options) ([][]string, error) {
	return rowsByBits(opt, []int{1024, 2048, 3072, 4096}, func(bits int) ([]string, error) {
		key, digest := must(rsa.GenerateKey(rand.Reader, bits)), sha256.Sum256(nil)
		signer := func(name string, s crypto.Signer) entrant {
			return bytesEntrant(name, func() []byte { return must(s.Sign(nil, digest[:], crypto.SHA256)) })
		}
		theirs := openssl.NewSigner(key)
		t, err := contest(opt.budget, compareRounds, []entrant{
			signer(stdRSAName, key),
			signer(ourName, must(fastrsa.NewSigner(key))),
			{opensslName, 1, func(passes int) { theirs.Sign(digest, passes) },
				func(int) *big.Int { return new(big.Int).SetBytes(theirs.Sign(digest, 1)) }, theirs.Free},
		})
		return []string{
			microseconds(t[stdRSAName]), microseconds(t[opensslName]), microseconds(t[ourName]),
			ratio(t[stdRSAName], t[ourName]), ratio(t[opensslName], t[ourName]),
		}, err
	})
}

// bytesEntrant solves one problem, whose answer is a big-endian number.
func bytesEntrant(name string, solve func() []byte) entrant {
	return oneEntrant(name, func() *big.Int { return new(big.Int).SetBytes(solve()) })
}
